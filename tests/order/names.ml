(* A name means what it would in OCaml. Only one that would be unbound means a later definition. *)
[@@@mlc.any_order]

let first () = string_of_int (max 1 2) ^ later () ^ List.(string_of_int (length [ () ]))
let later () = "a"
let later () = later () ^ "b"
let max _ _ = 0
let length = first
let () = print_endline (first () ^ later () ^ length ())

(* Each member of a group keeps the scope of its own place. *)
module Loud = struct let mark = "!" end

let mark = "."
let compare a b = if a = 0 then mark else down (compare a b) b

open Loud

let down n b = if n > 0 then compare 0 b ^ mark else mark
let () = print_endline (compare 2 1)
let factorial n = if n = 0 then 1 else n * factorial (n - 1)

let sum_up items =
  let mutable total = 0 in
  for twice = 1 to 2 do total <- total + twice done;
  let$ item = items in
  total + twice item

let ( let$ ) items f = List.map f items
let twice n = 2 * n
let () = List.iter (Printf.printf "%d ") (sum_up [ factorial 3; 1 ]); print_newline ()

(* A later definition of a name still hides an earlier one that had to wait. *)
module Inner = struct
  let answer () = part () + 1
  let answer = answer () * 2
  let part () = 20
end

let () = print_int Inner.answer; print_newline ()

module Make (X : sig val base : int end) = struct
  let total = ping 3
  let ping n = if n = 0 then X.base else pong (n - 1)
  let pong n = 1 + ping n
end

let () = let module M = Make (struct let base = 10 end) in print_int M.total; print_newline ()
