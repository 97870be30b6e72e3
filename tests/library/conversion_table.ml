(* Every flag, width and precision of each conversion, summed up as one digest a letter. *)
let verbose = Array.length Sys.argv > 1

let table letters model values =
  letters
  |> List.iter (fun letter ->
         let all = Buffer.create 1000 in
         [ ""; "-"; "0"; "+"; " "; "#"; "+0"; "#0"; "-+#"; "- 0" ]
         |> List.iter (fun flags ->
                [ ""; "1"; "9"; "30"; ".0"; ".1"; ".4"; "12.7"; ".15"; ".20"; "90.70" ]
                |> List.iter (fun size ->
                       let text = "%" ^ flags ^ size ^ letter in
                       let format = Scanf.format_from_string text model in
                       List.iter (fun x -> Printf.bprintf all "%s [%s]\n" text (Printf.sprintf format x)) values));
         if verbose then print_string (Buffer.contents all);
         Printf.printf "%%%s %s\n" letter (Digest.to_hex (Digest.string (Buffer.contents all))))

let bases prefix = List.map (( ^ ) prefix) [ "d"; "i"; "u"; "x"; "X"; "o" ]

let () =
  table (bases "") "%d" [ 0; 1; -1; 255; -1234567; max_int; min_int ];
  table (bases "l") "%ld" [ 0l; -1l; 123456l; Int32.min_int ];
  table (bases "L") "%Ld" [ 0L; -1L; 1234567890123L; Int64.min_int ];
  table (bases "n") "%nd" [ 7n; Nativeint.min_int ];
  table [ "f"; "e"; "E"; "g"; "G"; "F"; "h"; "H" ] "%f"
    [ 0.; -0.; 1.; 0.5; 1.5; 2.5; -0.125; 0.05; 9.99995; 1e-7; 123456.789; 1e15; 999999999999999.9; 1e100; 5e-324;
      max_float; infinity; neg_infinity; nan; 0x1.fffp0; 0x1.08p0; 0x1.18p0 ];
  table [ "s"; "S" ] "%s" [ ""; "a\"b\n\200"; "twelve bytes" ];
  table [ "B" ] "%B" [ true; false ];
  table [ "C" ] "%c" [ 'a'; '\''; '"'; '\000' ];
  let state = Random.State.make [| 3 |] and all = Buffer.create 1000 in
  for _ = 1 to 20000 do
    let x = ldexp (float (Random.State.int state 2000000 - 1000000)) (Random.State.int state 100 - 70) in
    Printf.bprintf all "%.*f\n" (Random.State.int state 17) x
  done;
  print_endline (Digest.to_hex (Digest.string (Buffer.contents all)));
  Printf.printf "[%*d] [%-*d] [%0*d] [%.*f] [%*s]\n" (-5) 1 4 2 (-4) 3 (-2) 1.234 3 "x"
