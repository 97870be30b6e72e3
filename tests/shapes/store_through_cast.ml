(* A block that is changed under another type shows the change under its own. *)
type 'a cell = { head : 'a; mutable tail : 'a list }
external list : 'a cell -> 'a list = "%identity"
external set_first : 'a * 'b -> 'a -> unit = "%setfield0"
let map f l =
  let rec fill last = function
    | [] -> ()
    | x :: rest -> let cell = { head = f x; tail = [] } in last.tail <- list cell; fill cell rest
  in
  let start = { head = Obj.magic (); tail = [] } in
  fill start l;
  start.tail
let[@inline never] append_in_place (l : int list) extra =
  let before = List.length l in
  Obj.set_field (Obj.repr l) 1 (Obj.repr extra);
  before + List.length l
type counts = { mutable first : int; mutable second : int }
let[@inline never] as_array (r : counts) (a : int array) =
  let before = r.second in
  a.(1) <- before + 10;
  r.first <- 5;
  before + r.second + a.(0)
let () =
  let n = Array.length Sys.argv in
  List.iter (Printf.printf "%g ") (map float (List.init 4 succ));
  Printf.printf "%d\n" (append_in_place (Sys.opaque_identity [ n ]) [ 2; 3 ]);
  let r = { first = n; second = 2 } in
  Printf.printf "%d\n" (as_array r (Obj.magic r));
  let pair = Sys.opaque_identity (n, n) in
  set_first pair 8;
  Printf.printf "%d\n" (fst (Sys.opaque_identity pair))
