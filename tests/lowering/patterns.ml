(* Patterns whose compilation has a trap. *)
exception First of int
exception Second = First
exception Plain

type _ kind = Int : int kind | Float : float kind | Text : string kind | Pair : 'a kind * 'b kind -> ('a * 'b) kind

let rec describe : type a. a kind -> a -> string =
 fun kind value ->
  match kind, value with
  | Int, 0 -> "zero"
  | Float, 0. -> "nought"
  | Text, "" -> "empty"
  | Pair (Int, Float), (1, 2.) -> "special"
  | Pair (a, b), (x, y) -> describe a x ^ "," ^ describe b y
  | _ -> "other"

let aliases = function Second 1 -> "one" | First 2 -> "two" | Second _ -> "many" | Plain -> "plain" | _ -> "?"

let once pair =
  match pair with
  | (x, _ | _, x) when (print_int x; x > 0) [@warning "-57-12"] -> "yes"
  | _ -> "no"
[@@warning "-a"]

let forced = function
  | false, _ -> "skipped"
  | true, lazy 1 -> "one"
  | true, lazy _ -> "forced"

let number = function
  | 0. -> "zero" | 1. -> "one" | -1.5 -> "negative" | 1e100 -> "huge" | 2. | 3. -> "few" | _ -> "other"

let wide = function 0L -> 0 | -1L -> 1 | 0x7fffffffffffffffL -> 2 | 5L | 6L | 7L -> 3 | _ -> 4
let word = function "" -> 0 | "a" -> 1 | "ab" -> 2 | "ac" -> 3 | "a\000" -> 4 | "abcdefgh" -> 5 | "abcdefgi" -> 6 | _ -> 7
let letter = function 'a' .. 'f' | 'A' .. 'F' -> 1 | 'c' .. 'z' -> 2 | '\128' .. '\255' -> 3 | _ -> 4
let floats = function [||] -> 0. | [| x |] -> x | [| 1.; y |] -> y | _ -> -1.
let tags = function `A -> 1 | `B 0 -> 2 | `B _ -> 3 | `Longer_name (`A | `C) -> 4 | _ -> 5

let either f = match f () with Some n | (exception First n) -> n | None | (exception Plain) -> 0

let failure f = try f (); "matched" with Match_failure (_, line, column) | Assert_failure (_, line, column) -> Printf.sprintf "%d:%d" line column

let () =
  let print = List.iter (Printf.printf "%s ") and ints = List.iter (Printf.printf "%d ") in
  print [ describe Int 0; describe Float 0.; describe (Pair (Int, Float)) (1, 2.); describe (Pair (Text, Int)) ("", 4) ];
  print (List.map aliases [ First 1; Second 2; First 3; Plain; Exit ]);
  print [ once (0, 1) ];
  print (List.map forced [ false, lazy (failwith "no"); true, lazy (0 + 1); true, lazy (print_string "!"; 2) ]);
  print (List.map number [ -0.; 1.; -1.5; 1e100; 3.; nan; infinity ]);
  ints (List.map wide [ 0L; -1L; Int64.max_int; 6L; Int64.min_int ]);
  ints (List.map word [ ""; "a"; "ab"; "ac"; "a\000"; "abcdefgh"; "abcdefgi"; "b"; "abc"; "bb" ]);
  ints (List.map letter [ 'c'; 'g'; 'F'; '\200'; ' ' ]);
  List.iter (fun a -> Printf.printf "%g " (floats a)) [ [||]; [| 2. |]; [| 1.; 3. |]; [| 2.; 3. |] ];
  ints (List.map tags [ `A; `B 0; `B 1; `Longer_name `C; `Longer_name `D; `E; `F 1 ]);
  ints (List.map either [ (fun () -> Some 1); (fun () -> raise (Second 2)); (fun () -> raise Plain) ]);
  print_newline ()

[@@@warning "-a"]

let () =
  let none = Sys.opaque_identity None in
  List.iter (fun f -> print_endline (failure f))
    [ (fun () -> match none with Some () -> ());
      (fun () -> (function Some () -> ()) none);
      (fun () -> (fun _ (Some ()) -> ()) 1 none);
      (fun () -> let f _ = function Some () -> () in f 1 none);
      (fun () -> let Some () = none in ());
      (fun () -> let Some () = none and _ = 1 in ());
      (fun () -> let 1 = 2 in ());
      (fun () -> let module M = struct let Some () = none end in ());
      (fun () -> ignore ((fun (Some ()) _ -> ()) none));
      (fun () -> (assert (none <> None)));
      (fun () -> assert false) ]
