(* A [let] whose pattern names a constructor is a [match], unless it has an attribute. *)
let noted n = print_int n; n
let nothing () = Sys.opaque_identity None
let show_failure f = try f () with Match_failure (_, line, column) -> Printf.printf "%d:%d\n" line column

let () = let a, [ b ] = (noted 1, [ noted 2 ]) in print_int (a + b); print_newline ()
let () = let[@warning "-8"] a, [ b ] = (noted 1, [ noted 2 ]) in print_int (a + b); print_newline ()
let () = show_failure (fun () -> let (Some x) = nothing () in x)
let () = show_failure (fun () -> let[@warning "-8"] (Some x) = nothing () in x)

let ( let* ) x f = f x
let ( and* ) a b = (a, b)
let () = show_failure (fun () -> let* (Some x) = nothing () in x)
let () = show_failure (fun () -> let* (Some x) = nothing () and* _ = 1 in x)
