(* [break] and [continue] through handlers, recursion and the [fold] of an instance. *)
open Prelude

type guarded = Guarded of int list

instance Iter guarded int = struct
  let fold step start (Guarded items) =
    match List.fold_left step start items with
    | last -> print_string "ended "; last
    | exception e -> print_string "left "; raise e
end

(* Each run of the loop has its own exit. *)
let rec nested depth =
  for n in Guarded [ 1; 2; 3 ] with sum = 0 do
    if n = 3 then break;
    (try if n = 1 then continue with _ -> print_string "caught");
    sum + n + if depth > 0 then nested (depth - 1) else 0
  done

effect Ask = sig val ask : unit -> int end

let asking () = for n in List.to_seq [ 1; 2; 3 ] with sum = 0 do if n = 3 then break else sum + n * ask () done

let () =
  println (nested 2);
  println (try asking () with effect ask (), k -> k 10);
  println (for x in [| 1.5; 2.5; 9. |] with sum = 0. do if x > 5. then break else sum + x done);
  println (try for _ in Guarded [ 1 ] do if true then raise Exit else break done; "no" with Exit -> "passed on");
  let mutable seen = [] in
  for i = 1 to 3 do
    let mutable j = 0 in
    while (if i = 3 then break); j < 3 do
      j <- j + 1;
      if j = 2 then continue;
      seen <- (i, j) :: seen
    done
  done;
  println (List.rev seen)
