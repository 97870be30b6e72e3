(* OCaml's compiler-libs declare these. A pipe has no height, and nothing is compressed without their archive. *)
external rows : out_channel -> int = "caml_terminfo_rows"
external compresses : unit -> bool = "caml_zstd_initialize"
external time : bool -> float = "caml_sys_time_include_children"
external open_library : string -> Obj.t = "caml_dynlink_open_lib"

let () = try ignore (open_library "./absent.so") with Failure _ -> print_endline "not loaded"
let () = Printf.printf "%b\n" (time false >= 0. && time true < 1e6)
let () = Printf.printf "%d %b\n" (rows stdout) (compresses ())
