(* Debian's compiler-libs compress what they marshal, as they do the files that OCaml installs. *)
type flag = No_sharing | Closures | Compat_32 | Compression

external initialize : unit -> bool = "caml_zstd_initialize"
external output : out_channel -> 'a -> flag list -> unit = "caml_output_value"

let () = assert (initialize ())
let file = Filename.temp_file "compressed" ""
let read () = In_channel.with_open_bin file In_channel.input_all
let write text = Out_channel.with_open_bin file (fun channel -> output_string channel text)

let round_trip value =
  Out_channel.with_open_bin file (fun channel -> output channel value [ Compression ]);
  let text = read () and copy = In_channel.with_open_bin file input_value in
  Printf.printf "%b %b %b\n" (copy = value) (Marshal.from_string text 0 = value)
    (Marshal.total_size (Bytes.of_string text) 0 = String.length text);
  copy

let () =
  ignore (round_trip 0);
  Printf.printf "%S\n" (read ());
  let names = Array.init 300 string_of_int in
  let copy = round_trip (List.init 50_000 (fun n -> (names.(n * n mod 300), float n))) in
  Printf.printf "%b %b\n" (fst (List.nth copy 1) == fst (List.nth copy 301)) (String.length (read ()) < 400_000);
  write (String.mapi (fun at char -> if at > 30 && at < 60 then '\255' else char) (read ()));
  (try ignore (In_channel.with_open_bin file input_value) with Failure why -> print_endline why);
  Sys.remove file
