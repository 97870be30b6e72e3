(* Formats are taken apart and put together with OCaml's own constructors. *)
open CamlinternalFormatBasics

let rec describe : type a b c d e f. (a, b, c, d, e, f) fmt -> string list = function
  | End_of_format -> []
  | Char_literal (char, rest) -> Printf.sprintf "%C" char :: describe rest
  | String_literal (text, rest) -> Printf.sprintf "%S" text :: describe rest
  | Int (Int_Cx, Lit_padding (Zeros, width), No_precision, rest) -> Printf.sprintf "hex %d" width :: describe rest
  | Int (_, _, _, rest) -> "int" :: describe rest
  | String (Arg_padding Left, rest) -> "left string" :: describe rest
  | Float ((Float_flag_p, Float_e), No_padding, Lit_precision digits, rest) -> Printf.sprintf "float %d" digits :: describe rest
  | Formatting_lit (hint, rest) -> CamlinternalFormat.string_of_formatting_lit hint :: describe rest
  | Formatting_gen (Open_box (Format (_, text)), rest) -> ("box " ^ text) :: describe rest
  | Format_subst (None, Int_ty (Alpha_ty End_of_fmtty), rest) -> "substitution" :: describe rest
  | Ignored_param (Ignored_int (Int_d, Some 3), rest) -> "skipped" :: describe rest
  | Flush rest -> "flush" :: describe rest
  | _ -> [ "other" ]

let show (Format (steps, source)) = Printf.printf "%s: %s\n" source (String.concat ", " (describe steps))
let again (Format (steps, source)) = Format (steps, source)
let joined (Format (first, _)) (Format (second, _)) = Format (concat_fmt first second, "joined")

type ('a, 'b, 'c, 'd, 'e, 'f) own = ('a, 'b, 'c, 'd, 'e, 'f) format6 = Format of ('a, 'b, 'c, 'd, 'e, 'f) fmt * string

let pair () (a, b) = Printf.sprintf "<%d,%d>" a b
let custom = fun () -> Format (Custom (Custom_succ Custom_zero, pair, Char_literal ('\n', End_of_format)), "%{pair}\n")

let rec text : (unit, string) CamlinternalFormat.acc -> string = function
  | Acc_string_literal (earlier, last) | Acc_data_string (earlier, last) -> text earlier ^ last
  | Acc_char_literal (earlier, last) | Acc_data_char (earlier, last) -> text earlier ^ String.make 1 last
  | Acc_delay (earlier, last) -> text earlier ^ last ()
  | Acc_formatting_lit (earlier, _) -> text earlier ^ "~"
  | _ -> ""

let () =
  show "a%dbc%#08x%-*s%+.3e%!";
  show "@[<hov 2>@;<1 2>@]@.%(%d%a%)%_3d";
  Printf.printf (again "%5d|%-5s|%S|%C|%c|%B|%#lx|%Lu|%ni|%08.2f|% g|%h|%F|%*.*f|%a|%t|%{%d%s%}|%(%i%)|%%\n") 1 "a" "b" 'c' 'd' true
    255l 7L 8n 1.5 2.5 1. 3. 6 1 4.25 output_string "e" (fun out -> output_char out 'f') "%x%S" "<%d>" 9;
  Format.printf (again "@[<v %d>a@,@{<tag>b@}@ @<3>%s@@@]@.") 2 "c";
  Scanf.sscanf "12 skipped abc:z" (again "%d %_s %[a-c]:%0c%c%n") (Printf.printf "%d %s %c %c %d\n");
  Printf.printf (joined "%d and " "%s\n") 1 "two";
  Printf.printf (custom ()) (1, 2);
  print_endline (string_of_format (custom ()) |> String.escaped);
  let (Format (steps, _)) = ("%d:@ %t" : _ format6) in
  print_endline (CamlinternalFormat.make_printf text End_of_acc steps 4 (fun () -> "late"))

let () =
  let (Fmt_EBB steps) = CamlinternalFormat.fmt_ebb_of_string "%d items@." in
  print_endline (String.concat ", " (describe steps));
  assert (List.map CamlinternalFormat.open_box_of_string [ ""; " hov -2 "; "3" ] = [ (0, Pp_box); (-2, Pp_hovbox); (3, Pp_box) ]);
  try ignore (CamlinternalFormat.open_box_of_string "wide") with Failure why -> print_endline why
