(* What a waiting fiber holds: numbers of each kind, loops, handlers, and closures applied in steps. *)
effect Yield = sig val yield : int -> int end

let[@inline never] rec halves n x = if n = 0 then (x, Int64.of_int (yield 0)) else let a, b = halves (n - 1) (x /. 2.) in (a +. x, Int64.succ b)
let[@inline never] scaled x = x *. float (yield 1)
let stepwise = Sys.opaque_identity (fun a -> let b = yield a in fun c -> b + yield c)

let work () =
  let mutable sum = 0.25 in
  let mutable bits = 1L in
  for i = 1 to 3 do
    for j = 1 to i do
      (try if yield j > 20 then raise Exit else sum <- sum +. scaled sum with Exit | Not_found -> bits <- Int64.shift_left bits 20);
      while sum > 100. do sum <- sum /. 3. done
    done
  done;
  let a, b = halves 3 8. in
  Printf.sprintf "%g %Ld %g %Ld %d" sum bits a b (stepwise 1 2)

let () =
  let turns = ref 0 in
  let text = try work () with effect yield n, k, abort -> incr turns; Gc.minor (); "." ^ if !turns = 4 then abort Not_found else k (10 * n) in
  print_endline text
