(* Random text under each conversion: the same values, the same rest, and failures in the same places. *)
let pieces =
  [| "0"; "1"; "9"; "12"; "-"; "+"; "."; "e"; "E"; "x"; "0x"; "p"; "_"; " "; "\n"; "a"; "f"; "\""; "'"; "\\"; "n"; "true";
     "0b"; "0o"; ":"; "nan"; "inf"; "\r" |]

let log = Buffer.create 1000

let attempt format show text =
  let outcome =
    try Scanf.sscanf text (format ^^ "%n") (fun x at -> show x ^ " then " ^ string_of_int at) with
    | Scanf.Scan_failure _ | Failure _ -> "failure"
    | End_of_file -> "end"
  in
  Printf.bprintf log "%S %S %s\n" (string_of_format format) text outcome

let () =
  for _ = 1 to 8 do
    Buffer.clear log;
    for _ = 1 to 500 do
      let text = String.concat "" (List.init (Random.int 6) (fun _ -> pieces.(Random.int (Array.length pieces)))) in
      List.iter (fun format -> attempt format string_of_int text) [ "%d"; " %i"; "%u"; "%x"; "%o"; "%2d"; "%3i"; "%_d\n%d" ];
      List.iter (fun format -> attempt format (Printf.sprintf "%h") text) [ "%f"; "%3f"; "%.1f"; "%e "; "%F"; "%h" ];
      List.iter (fun format -> attempt format String.escaped text) [ "%s"; "%2s"; "%s@:"; "%[0-9a]"; "%2[^.]@."; "%S" ];
      List.iter (fun format -> attempt format Char.escaped text) [ "%c"; " %0c"; "%C" ];
      attempt "%B" string_of_bool text
    done;
    if Array.length Sys.argv > 1 then print_string (Buffer.contents log);
    print_endline (Digest.to_hex (Digest.string (Buffer.contents log)))
  done
