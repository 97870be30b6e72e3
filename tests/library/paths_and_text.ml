let () =
  [ ""; "/"; "//"; "a"; "a/"; "/a"; "a//b//"; "./a.b.c"; "../.x"; "a.b/c"; "..a."; "/a/..."; "it's" ]
  |> List.iter (fun path ->
         let open Filename in
         Printf.printf "%S: %S %S %S %B %s %S\n" path (dirname path) (basename path) (extension path)
           (is_implicit path) (quote path)
           (concat path "z"));
  [ "$a ${b c} $(d(e)) \\$f"; "$ $$ ${"; "\\\\$a \\x \\"; "$a_1-$" ]
  |> List.iter (fun text ->
         let buffer = Buffer.create 1 in
         Buffer.add_substitute buffer (fun name -> "<" ^ name ^ ">") text;
         print_endline (Buffer.contents buffer));
  let buffer = Buffer.create 1 in
  for size = 0 to 20 do Buffer.add_string buffer (String.make size (Char.chr (97 + size))) done;
  print_endline (Buffer.contents buffer);
  List.iter (fun (a, b) -> Printf.printf "%d " (Bytes.length (Bytes.extend (Bytes.of_string "abc") a b))) [ (1, -2);
    (-3, 0); (-5, 4) ];
  [ 0; 55; 56; 64; 128; 129; 5000 ]
  |> List.iter (fun size ->
         let text = String.init size (fun i -> Char.chr (i land 255)) in
         Printf.printf "%s %s\n" Digest.(to_hex (string text)) Digest.BLAKE128.(to_hex (string text)));
  let first n seq = List.of_seq (Seq.take n seq) in
  List.iter (fun (a, b) -> Printf.printf "%d%d " a b) (first 12 (Seq.product (Seq.ints 0) (Seq.take 3 (Seq.ints 0))));
  List.iter (fun run -> Printf.printf "%d;" (Seq.length run)) (first 9 (Seq.group ( = ) (String.to_seq "aabccc")));
  print_newline ()
