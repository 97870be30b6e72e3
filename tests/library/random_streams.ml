let () =
  let line show draw = print_endline (String.concat " " (List.init 4 (fun _ -> show (draw ())))) in
  line string_of_int Random.bits;
  Random.full_init [| 1; -2; max_int |];
  List.iter (fun bound -> line string_of_int (fun () -> Random.full_int bound)) [ 7; 0x3000_0000; 0x5000_0000;
    max_int / 3 * 2 ];
  [ (-5, 5); (-0x4000_0000, 0x3FFF_0000); (-0x7000_0000, 0x7000_0000); (0, 0x4000_0000); (min_int, max_int - 9) ]
  |> List.iter (fun (min, max) -> line string_of_int (fun () -> Random.int_in_range ~min ~max));
  line Int32.to_string (fun () -> Random.int32 0x5000_0000l);
  line Int32.to_string (fun () -> Random.int32_in_range ~min:(-0x7000_0000l) ~max:0x7000_0000l);
  line Int64.to_string (fun () -> Random.int64 0x5000_0000_0000_0000L);
  line Nativeint.to_string (fun () -> Random.nativeint_in_range ~min:(-3n) ~max:Nativeint.max_int);
  line (Printf.sprintf "%h") (fun () -> Random.float 3.);
  let child = Random.split () in
  let twin = Random.State.(of_binary_string (to_binary_string child)) in
  line string_of_bool (fun () -> Random.State.bool child);
  line Int64.to_string (fun () -> Random.State.bits64 twin)
