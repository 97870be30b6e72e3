(* A state effect: in a loop, down a recursion, and inside a library function. *)
effect State 's = sig
  val get : unit -> 's
  val put : 's -> unit
end

type tree = Leaf | Node of tree * int * tree

let with_state initial body =
  let cell = ref initial in
  match body () with
  | result -> (result, !cell)
  | effect get (), k -> k !cell
  | effect put value, k -> cell := value; k ()

let random () =
  put ((get () * 1103515245 + 12345) land 0x3FFFFFFF);
  get () lsr 8

let rec grow depth =
  if depth = 0 then Leaf
  else
    let left = grow (depth - 1) in
    let label = random () in
    Node (left, label, grow (depth - 1))

let rec absorb = function
  | Leaf -> ()
  | Node (left, label, right) -> absorb left; put (get () lxor label); absorb right

let work () =
  let items = List.init 1000 Fun.id in
  for _ = 1 to 200 do
    absorb (grow 12);
    List.iter (fun item -> put (get () + item)) items;
    for _ = 1 to 10_000 do if random () land 1 = 0 then put (get () + 1) done
  done

let () = Printf.printf "%d\n" (snd (with_state 1 work))
