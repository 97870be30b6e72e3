(* Classes: arithmetic on any Num, a monoid with constrained instances, and structural comparison. *)
open Prelude

class Monoid 'a = sig
  val empty : 'a
  val join : 'a -> 'a -> 'a
end

instance Monoid int = struct let empty = 0 let join a b = (a + b) land 0xffffff end

instance Monoid ('a * 'b) when Monoid 'a, Monoid 'b = struct
  let empty = (empty, empty)
  let join (a, b) (c, d) = (join a c, join b d)
end

let rec power x n = if n = 0 then of_int 1 else x * power x (n - 1)
let summarise measure items = List.fold_left (fun sum item -> join sum (measure item)) empty items
let largest first items = List.fold_left max first items

let () =
  let items = List.init 1000 (fun i -> i * 37 mod 1009) in
  let total = ref 0 and real = ref 0.0 in
  for round = 1 to 2000 do
    let a, b = summarise (fun i -> (power i 3, i + round)) items in
    total := !total + a + b + largest round items;
    real := !real + power (1.0 / float round) 20
  done;
  Printf.printf "%d %.6f\n" !total !real
