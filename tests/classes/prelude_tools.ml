open Prelude

let () =
  println (Some 1 <* Some "a", [ 1; 2 ] *> [ 'a' ], (let* a = Ok 1 and* b = Error "e" in Ok (a + b)));
  println (Error "a" <|> Ok 1 <|> Ok 2, [ 1 ] <|> [ 2 ], sequence [| Some 1; Some 2 |], sequence [ [ 1; 2 ]; [ 3 ] ]);
  println (traverse (fun n -> [ n; -n ]) (Some 1), (traverse Option.some (Ok 1) : (int, unit) result option));
  IO.run (for_each IO.print [ "a"; "b" ] >> IO.print "c");
  println (Option.map List.length (traverse Option.some (List.init 100_000 Fun.id)));
  println (fold_map (fun c -> (String.make 2 c, Some [ c ])) "ab", combine_all [ [| 1 |]; neutral; [| 2 |] ]);
  println (fold_map (fun word -> Map.singleton (String.length word) [ word ]) [ "a"; "bc"; "d" ]);
  println (sum [ 0.5; 1. ], sum (range 1 5), to_list (Some 1), to_list (Bytes.of_string "x"), Failure "x", Exit <> Not_found);
  let odd = Set.of_list [ 5; 1; 3 ] and low = Set.of_seq (List.to_seq [ 1; 2; 3 ]) in
  println (odd <+> low, Set.inter odd low, Set.diff odd low, Set.split 3 odd, Set.map (fun n -> n > 2) odd);
  println (Set.subset odd low, Set.disjoint odd low, odd = Set.add 3 odd, low < odd, hash odd = hash (Set.of_list [ 1; 3; 5 ]));
  println (Set.find_opt 2 odd, Set.find 3 odd, Set.max_elt odd, sum odd, Set.of_list [ odd; low; odd ]);
  println (Map.singleton 1 'a' = Map.singleton 1 'a', Map.singleton 1 'a' < Map.singleton 1 'b');
  let module Ints = Set.Make (Int) in
  println (Ints.cardinal (Ints.of_list [ 1; 1 ]))
