(* A recursive closure is the same inside its own body as outside. *)
let handlers : (unit -> unit) list ref = ref []
let once name =
  let rec handler () =
    print_endline name;
    handlers := List.filter (fun other -> other != handler) !handlers
  in
  handlers := handler :: !handlers
type state = { next : unit -> state }
let[@inline never] machine n =
  let rec ping () = print_int n; { next = pong } and pong () = { next = (if n > 0 then ping else pong) } in
  (ping, pong)
let () =
  once "a"; once "b";
  for _ = 1 to 2 do List.iter (fun handler -> handler ()) !handlers done;
  let ping, pong = machine 1 in
  let step = (ping ()).next in
  Printf.printf " %b %b\n" (step == pong) ((step ()).next == ping);
  let n = Array.length Sys.argv in
  let rec self () = ignore (Sys.opaque_identity n); Obj.repr self in
  Printf.printf "%d\n" (compare (self ()) (Obj.repr self))
