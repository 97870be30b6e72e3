(* The order of evaluation in functions that are tail-recursive modulo a constructor. *)
type t = Leaf | Node of unit * t * unit * unit | Fork of t * t

let say = print_string
let[@tail_mod_cons] rec three n = if n = 0 then [] else say "a" :: say "b" :: say "c" :: three (n - 1)
let[@tail_mod_cons] rec wide n = if n = 0 then Leaf else Node (say "a", wide (n - 1), say "b", say "c")
let[@tail_mod_cons] rec choice n = say "a" :: (if n = 0 then [] else if n mod 2 = 0 then choice (n - 1) else say "b" :: choice (n - 1))
let[@tail_mod_cons] rec left n = print_int n; if n = 0 then Leaf else Fork ((left [@tailcall]) (n - 1), left 0)
let[@tail_mod_cons] rec other n = print_int n; if n = 0 then Leaf else Fork (other (n - 1), (other [@tailcall false]) 0)
let () = List.iter (fun run -> run 3; print_newline ()) [
  (fun n -> ignore (three n)); (fun n -> ignore (wide n)); (fun n -> ignore (choice n));
  (fun n -> ignore (left n)); (fun n -> ignore (other n)) ]
