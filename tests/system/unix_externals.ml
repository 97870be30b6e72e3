(* C functions of OCaml's Unix and runtime, declared as externals by a program that does not name them otherwise. *)
external leave : int -> 'a = "caml_unix_exit"
external now : unit -> (float[@unboxed]) = "caml_unix_gettimeofday" "caml_unix_gettimeofday_unboxed" [@@noalloc]
external remove : string -> unit = "caml_unix_unlink"
external fail : string -> 'a = "caml_failwith_value"

let () =
  at_exit (fun () -> print_endline "not reached");
  Printf.printf "%b\n" (now () > 1e9);
  (try remove "no such file" with Unix.Unix_error (ENOENT, call, path) -> Printf.printf "%s: %s\n" call path);
  (try fail ("a" ^ "b") with Failure text -> print_endline text);
  leave 0
