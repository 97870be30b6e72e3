(* When methods are evaluated, and row fields over each layout of record. *)
class Default 'a = sig
  val default : 'a
  val twice : 'a * 'a
  let twice = (default, default)
end

instance Default int = struct
  let twice = (print_string "twice "; (default, 0))
  let default = print_string "default "; 7
end

let () = print_endline "defined"

instance Default ('a list) when Default 'a = struct let default = print_string "list "; [ default ] end

let () =
  let (a : int), _ = twice and (b : int list), _ = twice in
  Printf.printf "%d %d\n" (a + default) (List.hd b)

[@@@mlc.rows]

type flat = { mutable weight : float; height : float }
type boxed = { name : string; mutable weight : float }
type thin = { weight : float } [@@unboxed]

let heavier r = { r with weight = r.weight +. 1. }
let weight { weight; _ } = weight
let feed r = r.weight <- r.weight *. 2.

let () =
  let flat : flat = { weight = 1.; height = 2. } and boxed : boxed = { name = "b"; weight = 3. } in
  let copy = heavier flat in
  feed flat; feed boxed; feed flat;
  Printf.printf "%g %g %g %g %s %g\n" (weight flat) (weight copy) copy.height (weight (heavier boxed)) (heavier boxed).name
    (weight (heavier ({ weight = 5. } : thin)))
