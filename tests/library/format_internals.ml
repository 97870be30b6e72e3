(* What libraries that have their own Printf, or that look inside formats, take from OCaml's hidden modules. *)
open CamlinternalFormatBasics
open CamlinternalFormat

let fprintf out (Format (steps, _)) = make_printf (output_acc out) End_of_acc steps
let bprintf buffer (Format (steps, _)) = make_printf (bufput_acc buffer) End_of_acc steps
let ifprintf out (Format (steps, _)) = make_iprintf (fun _ -> print_endline "skipped") out steps

let sprintf (Format (steps, _)) =
  make_printf (fun pieces -> let buffer = Buffer.create 1 in strput_acc buffer pieces; Buffer.contents buffer) End_of_acc steps

let () =
  fprintf stdout "@[<v %d>%5s%c%a@]@ %t%!\n" 2 "ab" '!' (fun out n -> output_string out (string_of_int n)) 7 ignore;
  let buffer = Buffer.create 1 in
  bprintf buffer "%.2f %a" 1.005 Buffer.add_string "added";
  print_endline (sprintf "%s %a @{<tag>" (Buffer.contents buffer) (fun () -> string_of_bool) true);
  ifprintf stdout "%d %a" 1 (fun _ _ -> assert false) ()

let () =
  List.iter
    (fun text -> match fmt_ebb_of_string text with Fmt_EBB steps -> print_endline (string_of_fmt steps))
    [ "%[a-z] %[^a-z0-9_] %[]a] %[a-] %[ab] %[abc] %[^]-] %[%%@@]"; "%#F %+#F %-+5.3d %#Lx %08lx %nu %L %N %l %n";
      "%_5s %_5.2f %_+d %_c%_C%_0c%_r%_B"; "@%%@@ @<3>x 100%% %! %,"; "%5{%d%s%} %(%a%t%) % 3.*e %*s %S %C %B";
      "@[<hov %3d>a@ b@;<1 2>@]@{<%-4s>@}@." ];
  match fmt_ebb_of_string "@[<hov %03d>" with
  | Fmt_EBB (Formatting_gen (Open_box (Format (_, text)), _)) -> print_endline text
  | _ -> ()

let () =
  let kinds = Int_ty (String_ty End_of_fmtty) in
  Printf.printf (format_of_string_fmtty "%x %s\n" kinds) 255 (string_of_fmtty kinds);
  Printf.printf (format_of_string_format "%g %c\n" "%f%c") 0.5 (char_of_iconv Int_CX);
  (try ignore (format_of_string_format "%d" "%s") with Failure why -> print_endline why);
  try ignore (format_of_string_fmtty "%d" kinds) with Failure why -> print_endline why

let () =
  let set = create_char_set () in
  String.iter (add_in_char_set set) "a\255";
  let set = freeze_char_set set in
  String.iter (fun char -> Printf.printf "%b %b\n" (is_in_char_set set char) (is_in_char_set (rev_char_set set) char)) "ab\255"

let () =
  let same tag variant = Obj.repr tag == Obj.repr variant in
  Printf.printf "%b %b\n" (same (Oo.new_method "x") `x) (same (CamlinternalOO.public_method_label "a_long_name") `a_long_name)
