module type Factorial = sig val of_int : int -> int end

let () =
  let rec (module M : Factorial) = (module struct let of_int n = if n = 0 then 1 else n * M.of_int (n - 1) end) in
  Printf.printf "%d\n" (M.of_int 4)
