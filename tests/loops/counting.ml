open Prelude

let both r = assert (to_list r = List.rev (for i in r with items = [] do i :: items done)); to_list r

let () =
  println (for i = 1 to 0 with sum = 7 do sum + i done, for _ = max_int - 1 to max_int with n = 0 do n + 1 done);
  println (for i = 1 to 9 with a, b = (0., 0) do if i = 2 then continue; if i = 5 then break; (a + 0.5, b + i) done);
  let say text n = print_string text; n in
  println (for i = say "a" 2 downto say "b" 1 with i = say "c" 5 do i * 2 done);
  println (List.map both [ range 2 2; range 3 1; range ~step:(-1) 3 1; range ~step:(-2) 1 3; range ~step:4 (-5) 4; range ~step:(-3) 6 0 ]);
  println (both (range ~step:max_int min_int max_int) = [ min_int; -1; max_int - 1 ], both (range ~step:2 (max_int - 1) max_int) = [ max_int - 1 ]);
  println (both (range ~step:min_int max_int min_int) = [ max_int; -1 ], range ~step:(-2) 5 (-1));
  println (for i in range 0 max_int with last = 0 do if i > 3 then break else i done);
  println (try to_list (range ~step:0 0 1) with Invalid_argument _ -> [])
