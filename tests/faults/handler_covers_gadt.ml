(* A handler needs no case for a constructor that the operation's type rules out. *)
type _ request = Int : int request | Text : string request
effect Ask = sig val ask : 'a request -> 'a  val number : int request -> int end
let () =
  try Printf.printf "%s %d\n" (ask Text) (number Int) with
  | effect ask Int, k -> k 1
  | effect ask Text, k -> k "text"
  | effect number Int, k -> k 2
