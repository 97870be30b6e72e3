(* A signature can hide that a function or a container was coerced. *)
type wide = [ `A | `B of string ]
let distinct x l = List.length (List.sort_uniq compare (x :: l))
let b n : wide = `B (string_of_int n)

module Immediate : sig
  type t [@@immediate]
  val a : t
  val distinct : t -> wide list -> int
end = struct
  type t = [ `A ]
  let a = `A
  let distinct = (distinct : wide -> wide list -> int :> t -> wide list -> int)
end

module Sink : sig
  type -'a t
  val make : ('a -> int) -> 'a t
  val put : 'a t -> 'a -> int
end = struct
  type 'a t = 'a -> int
  let make f = f
  let put f x = f x
end

let pair x y = [| x; y |]
let () =
  Printf.printf "%d\n" (Immediate.distinct Immediate.a [ b 1; b 1; b 2 ]);
  let known = [ b 1; b 1 ] in
  let sink = Sink.make (fun x -> distinct x known) in
  Printf.printf "%d\n" (Sink.put (sink :> [ `A ] Sink.t) `A);
  let narrow = (pair : wide -> wide -> wide array :> [ `A ] -> wide -> wide array) in
  let kept = narrow `A (b 7) in
  ignore (Sys.opaque_identity (List.init 200_000 string_of_int));
  Array.iter (function `A -> print_endline "A" | `B s -> print_endline s) kept;
  let hash (x, y) = Hashtbl.hash (x, y) + Hashtbl.hash y in
  let same = (hash : wide * wide -> int :> [ `A ] * wide -> int) in
  Printf.printf "%b\n" (same (`A, b 3) = same (`A, b 3))
