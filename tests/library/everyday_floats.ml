(* The short cuts between floats and text agree with C's library, which a width or an exponent always brings in. *)
external format_float : string -> float -> string = "caml_format_float"

let faults = ref 0
let expect what got wanted = if got <> wanted then (incr faults; Printf.printf "%s: %s, not %s\n" what got wanted)

let check number =
  for precision = 0 to 20 do
    List.iter
      (fun letter ->
        let quick = Printf.sprintf "%%.%d%c" precision letter and slow = Printf.sprintf "%%1.%d%c" precision letter in
        let text = format_float slow number in
        expect quick (format_float quick number) text;
        if letter = 'g' then expect "Printf" (Printf.sprintf "%.*g" precision number) text
        else expect text (Printf.sprintf "%h" (float_of_string text)) (Printf.sprintf "%h" (float_of_string (text ^ "e0"))))
      [ 'f'; 'g' ]
  done

let () =
  for power = -6 to 17 do
    let base = float_of_string (Printf.sprintf "1e%d" power) in
    List.iter check [ base; Float.pred base; Float.succ base; -9.5 *. base; 9.9999995 *. base; 2.5 *. base ]
  done;
  List.iter check [ 0.; -0.; 5e-324; 0.125; 9007199254740991.; 9007199254740993. ];
  Random.init 7;
  for _ = 1 to 150 do check (Random.float 1. *. (10. ** float (Random.int 20 - 5))) done;
  let read text = match float_of_string_opt text with Some number -> string_of_float number | None -> "none" in
  print_endline (String.concat " " (List.map read [ ""; "-"; "."; "1."; ".5"; "-0"; "1.2.3"; "1\0002"; "007.50" ]));
  Printf.printf "%d faults\n" !faults
