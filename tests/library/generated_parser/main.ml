(* The input comes three bytes at a time, so tokens straddle refills and outgrow the buffer. *)
let parse text =
  let at = ref 0 in
  let read bytes _ =
    let count = min 3 (String.length text - !at) in
    String.blit text !at bytes 0 count;
    at := !at + count;
    count
  in
  try Grammar.lines Tokens.next (Lexing.from_function read) with failure -> print_endline (Printexc.to_string failure)

let () =
  parse "1 + 2;\n ! (8 / 2) + abc__10;\n1 + + 2; 3; (1 1) + 5;\n4 / 0; 7; ) ) ; ; 9; (6 / 0 + 1) + 2;";
  parse (String.make 3000 'x' ^ "_2 + y;");
  parse "1 +";
  parse "1; ab_; 2;"
