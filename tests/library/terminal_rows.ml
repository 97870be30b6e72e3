(* OCaml's compiler-libs declare this primitive. A pipe has no height. *)
external rows : out_channel -> int = "caml_terminfo_rows"

let () = Printf.printf "%d\n" (rows stdout)
