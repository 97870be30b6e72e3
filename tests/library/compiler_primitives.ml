(* OCaml's compiler-libs declare these. A pipe has no height, and mlc's runtime does not compress. *)
external rows : out_channel -> int = "caml_terminfo_rows"
external compresses : unit -> bool = "caml_zstd_initialize"

let () = Printf.printf "%d %b\n" (rows stdout) (compresses ())
