(* A size hint applies to one run of plain characters or to one escape, in a literal and in a format that is read. *)
let show format = Format.printf "@[<h>%(%)@[<v>x@,y@]@]@." format

let () =
  List.iter show [ "@<0>ab%%cd"; "@<0>%%cd"; "@<0>ab%,cd"; "@<0>ab%@cd"; "@<7>abcd" ];
  List.iter (fun text -> show (Scanf.format_from_string text "")) [ "@<0>ab%%cd"; "@<0>%%cd"; "@<0>ab%,cd" ]
