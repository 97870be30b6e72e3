(* Recursion ten million deep works, and recursion without end is an ordinary exception. *)
let rec count n = if n = 0 then [] else n :: count (n - 1)
let rec forever n = 1 + forever (n + 1)
let rec hoarding items = List.length (hoarding (items + 1) :: [])

let () =
  Printf.printf "%d\n" (List.length (count 10_000_000));
  print_endline (try string_of_int (forever 0) with _ -> "caught");
  print_endline (match hoarding 0 with _ -> "returned" | exception Stack_overflow -> "caught again")
