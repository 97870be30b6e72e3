(* The values of one type may be floats, strings and integers at once, whatever a global happens to hold. *)
module Any : sig type 'kind t val make : 'a -> unit t end = struct type 'kind t = Obj.t let make = Obj.repr end
let half = Any.make (float_of_string "0.5")
let text = Obj.repr (string_of_int 12)
let[@inline never] equal a b = compare a b = 0
let[@inline never] hashes a b = List.map Hashtbl.hash [ a; b ]
let () =
  Printf.printf "%b %b\n" (equal half (Any.make 3)) (equal half (Any.make (float_of_int 1 /. 2.)));
  Printf.printf "%b %b\n" (equal text (Obj.repr 12)) (equal text (Obj.repr "12"));
  List.iter (Printf.printf "%d\n") (hashes text (Obj.repr (1, 2)) @ hashes half (Any.make "x"))
