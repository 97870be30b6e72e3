(* Specialising on types must not change a result, whatever the types do. *)
let rec same : 'a. int -> 'a -> 'a -> bool = fun n x y -> if n = 0 then x = y else same (n - 1) (x, n) (y, n)

let rec first : 'a. int -> 'a array -> int = fun n items ->
  if n = 0 then Array.length (Array.map Fun.id items) else first (n - 1) (Array.map (fun x -> [ x ]) items)

type _ kind = Int : int kind | Float : float kind | Text : string kind

let describe : type a. a kind -> a array -> a -> string = fun kind items x ->
  items.(0) <- x;
  match kind with
  | Int -> string_of_int (items.(0) + x)
  | Float -> string_of_float (items.(0) +. x)
  | Text -> items.(0) ^ x

let both (f : 'a -> 'a -> int) (g : 'b -> 'b -> int) a b = (f a a, g b (Sys.opaque_identity b))
let swap items = let x = items.(0) in items.(0) <- items.(1); items.(1) <- x; [| items.(1); items.(0) |]

let () =
  Printf.printf "%b %b %d\n" (same 3 1 1) (same 3 1 2) (first 2 [| 1.5; 2.5 |]);
  List.iter print_endline [ describe Int [| 0 |] 4; describe Float [| 0. |] 1.5; describe Text [| "" |] "ab" ];
  let order = compare in
  let a, b = both order order 1 (String.make 2 'a') in
  Printf.printf "%d %d %g %d\n" a b (swap [| 1.5; 2.5 |]).(0) (swap [| 1; 2 |]).(0);
  Printf.printf "%d %d %b %b\n" (compare (1, nan) (1, nan)) (compare (2, 0) (1, 5)) ((1, nan) = (1, nan)) ((nan, 1) < (nan, 2));
  Printf.printf "%b %b\n" (List.mem nan [ nan ]) (List.mem [] [ [ 1 ]; [] ]);
  List.iter (fun n -> Printf.printf "%d %d\n" (Hashtbl.hash (n + 0)) (Hashtbl.hash (n, -n))) [ 0; 7; -7; max_int; min_int; 1 lsl 40 ]
