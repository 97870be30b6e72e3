let attempt f = print_endline (match f () with _ -> "no exception" | exception e -> Printexc.to_string e)

exception Mixed of int * string * float * int list

let () =
  attempt (fun () -> raise (Mixed (-1, "a\"b", 2., [ 1 ])));
  attempt (fun () -> raise Exit);
  attempt (fun () -> Queue.pop (Queue.create ()));
  attempt (fun () -> Stack.top (Stack.create ()));
  attempt (fun () -> let rec loop = lazy (Lazy.force loop + 1) in Lazy.force loop);
  attempt (fun () -> Fun.protect ~finally:(fun () -> failwith "x") ignore);
  attempt (fun () -> List.nth [ 1 ] 1);
  attempt (fun () -> List.nth [ 1 ] (-1));
  attempt (fun () -> List.map2 ( + ) [ 1 ] []);
  attempt (fun () -> Array.make (-1) 0);
  attempt (fun () -> Array.sub [| 1 |] 1 1);
  attempt (fun () -> Array.make_matrix 1 (-1) 0);
  attempt (fun () -> Array.shuffle ~rand:Fun.id [| 1; 2; 3 |]);
  attempt (fun () -> Float.Array.(blit (create 1) 1 (create 1) 0 1));
  attempt (fun () -> Float.Array.(sub (create 1) 1 1));
  attempt (fun () -> Float.Array.(fill (create 1) 1 1 0.));
  attempt (fun () -> Float.Array.make (-1) 0.);
  attempt (fun () -> String.make (-1) 'a');
  attempt (fun () -> String.sub "abc" 2 max_int);
  attempt (fun () -> String.index_from "abc" 4 'a');
  attempt (fun () -> String.rcontains_from "abc" (-1) 'a');
  attempt (fun () -> Bytes.extend Bytes.empty max_int 1);
  attempt (fun () -> Bytes.get_int32_le (Bytes.create 3) 0);
  attempt (fun () -> Char.chr 256);
  attempt (fun () -> Uchar.of_int 0xD800);
  attempt (fun () -> Uchar.to_char Uchar.rep);
  attempt (fun () -> Uchar.succ Uchar.max);
  attempt (fun () -> Buffer.add_substring (Buffer.create 1) "a" 1 1);
  attempt (fun () -> Dynarray.get (Dynarray.of_seq (List.to_seq [ 1.; 2. ])) 2);
  attempt (fun () -> let a = Dynarray.make 1 0 in Dynarray.iter (Dynarray.add_last a) a);
  attempt (fun () -> let a = Dynarray.make 2 0 in Dynarray.append a a);
  attempt (fun () -> Random.int (1 lsl 30));
  attempt (fun () -> Digest.of_hex "12");
  attempt (fun () -> open_in "no/such/file");
  attempt (fun () -> Sys.getenv "NO_SUCH_VARIABLE");
  attempt (fun () -> Bigarray.(Array1.get (Array1.create int fortran_layout 3) 0));
  attempt (fun () -> Bigarray.(Array1.sub (Array1.create int c_layout 3) 2 2));
  attempt (fun () -> Bigarray.(Array2.slice_left (Array2.create int c_layout 3 3) 3));
  attempt (fun () -> Bigarray.(Genarray.get (Genarray.create int c_layout [| 1 |]) [||]));
  attempt (fun () -> Str.regexp "\\(a");
  attempt (fun () -> Scanf.sscanf "12x" "%d y" Fun.id);
  attempt (fun () -> Scanf.sscanf "x" "%d" Fun.id);
  attempt (fun () -> Scanf.sscanf "" "%d" Fun.id);
  attempt (fun () -> Scanf.sscanf "z" "%f" Fun.id);
  attempt (fun () -> Scanf.format_from_string "%s" "%d");
  attempt (fun () -> Format.asprintf "@[<wide>@]");
  [ ""; "-"; "0x"; "1_000"; "_1"; "+7"; "0b101"; "0u4611686018427387904"; "4611686018427387904"; "-4611686018427387904";
    "0x7fffffffffffffff"; "0x8000000000000000"; "-0x1"; "1e3"; " 1"; "1 "; "0x1.8p1"; "nan"; "-inf"; "1_0.5"; ".";
    "2147483648" ]
  |> List.iter (fun text ->
         let show to_string parsed = Option.fold ~none:"-" ~some:to_string parsed in
         Printf.printf "%S %s %s %s\n" text (show string_of_int (int_of_string_opt text))
           (show Int32.to_string (Int32.of_string_opt text)) (show string_of_float (float_of_string_opt text)))
