(* Checked effects: a tree walk that yields its items, and two ways to consume it. *)
effect Yield 'a = sig
  val yield : 'a -> unit
end

type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree

let rec insert item = function
  | Leaf -> Node (Leaf, item, Leaf)
  | Node (left, here, right) when item < here -> Node (insert item left, here, right)
  | Node (left, here, right) -> Node (left, here, insert item right)

let rec walk = function
  | Leaf -> ()
  | Node (left, item, right) -> walk left; yield item; walk right

let to_list produce = match produce () with () -> [] | effect yield item, resume -> item :: resume ()

(* Not resuming abandons the walk. *)
let find wanted produce =
  match produce () with
  | () -> None
  | effect yield item, resume -> if wanted item then Some item else resume ()

let () =
  let tree = List.fold_right insert [ 5; 3; 8; 1; 9; 6 ] Leaf in
  print_endline (String.concat " " (List.map string_of_int (to_list (fun () -> walk tree))));
  Option.iter (Printf.printf "first even: %d\n") (find (fun n -> n mod 2 = 0) (fun () -> walk tree))
