(* A continuation that leaves its handler keeps the rest of the row, and is called under another handler of that. *)
effect A = sig val a : unit -> unit end
effect B = sig val b : unit -> int end

let saved = ref (fun () -> ())
let inner () = try a (); print_int (b ()) with effect a (), k -> saved := k
let () = try inner () with effect b (), k -> k 1
let () = try !saved () with effect b (), k -> k 2
let () = print_newline ()
