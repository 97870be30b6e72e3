(* Ranges: walked at their own type and through Iter, with a step and with break. *)
open Prelude

let checksum items = for item in items with sum = 0 do (sum * 31 + item) land 0xFFFFFF done

let () =
  let sieve = Array.make 100_000 true in
  let mutable total = 0 in
  for round in range 0 50 do
    for n in range 2 100_000 do
      if n * n >= 100_000 then break;
      for multiple in range ~step:n (n * n) 100_000 do sieve.(multiple) <- false done
    done;
    total <- for n in range ~step:(-1) 99_999 1 with count = total do if sieve.(n) then count + 1 else count done;
    total <- total + checksum (range round 100_000)
  done;
  Printf.printf "%d\n" total
