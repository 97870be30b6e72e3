(* Constraints of local, mutually recursive and labelled functions, and of values that list theirs. *)
open Prelude

let rec evens = function [] -> [] | x :: rest -> show x :: odds rest
and odds = function [] -> [] | _ :: rest -> evens rest

let join ?(sep = ", ") ~left right = show left ^ sep ^ show right

let outer x =
  let inner y = show x ^ show y in
  inner 1 ^ inner 'c'

let pair (type a) (x : a) = show (x, x)
let zero : 'a when Num 'a = of_int 0
let stated x : string when Eq 'a = show (x : 'a)
let apply_all fs x = List.map (fun f -> f x) fs
let seen = ref []
let report () = show !seen

type _ term = Int : int -> int term | Text : string -> string term | Pair : 'a term * 'b term -> ('a * 'b) term

let rec text : type a. a term -> a -> string = fun term value ->
  match term with
  | Int _ -> show value
  | Text _ -> show value
  | Pair (left, right) -> text left (fst value) ^ text right (snd value)

let () =
  println (evens [ 1; 2; 3 ], odds [ 'a'; 'b' ]);
  print_endline (join ~left:1 true ^ join 2.5 ~sep:"/" ~left:"x");
  print_endline (outer 0.5 ^ pair ());
  println (zero + 1, zero + 1.5, stated [ 1 ]);
  println (apply_all [ show; outer ] 3);
  seen := [ "late" ];
  print_endline (report ());
  print_endline (text (Pair (Int 0, Text "")) (1, "b"));
  println (None, [||], `A, `B (of_int 2))
