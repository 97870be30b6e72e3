(* No library function uses stack in proportion to its input, which WebAssembly could not give. *)
let count = 300_000
let items = List.init count Fun.id
let pairs = List.combine items items
let text = String.make count 'a'

let () =
  [ List.length (items @ items); List.length (List.concat [ items; []; items ]); List.fold_right ( + ) items 0;
    List.fold_right2 (fun a b sum -> a - b + sum) items items 0; List.length (fst (List.split pairs));
    List.length (List.remove_assoc (count - 1) pairs); List.length (List.merge compare items items);
    List.length (List.concat_map (fun x -> [ x; x ]) items); List.length (List.sort_uniq compare (items @ items));
    List.length (List.of_seq (Seq.filter (fun x -> x = count - 1) (List.to_seq items)));
    compare pairs (List.map Fun.id pairs); List.length (String.split_on_char 'a' text);
    Str.search_forward (Str.regexp "\\(a\\|b\\)*$") text 0; List.length (Str.split_delim (Str.regexp "a") text);
    String.length (Format.asprintf "@[%a@]" (Format.pp_print_list Format.pp_print_int) items) ]
  |> List.iter (Printf.printf "%d\n")
