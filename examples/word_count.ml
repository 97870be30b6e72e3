(* Loops, anonymous records and a map without a functor: the commonest words of a text. *)
open Prelude

let text = "the cat sat on the mat and the dog sat on the cat"

let tally words =
  for word in words with counts = Map.empty do
    Map.add word (1 + Option.value (Map.find_opt word counts) ~default:0) counts
  done

let commonest_first rows = List.stable_sort (fun a b -> compare b.count a.count) rows

let () =
  let counts = tally (String.split_on_char ' ' text) in
  let rows = List.map (fun (word, count) -> { word; count }) (Map.to_list counts) in
  for row in commonest_first rows do
    if row.count < 2 then break;
    println row
  done
