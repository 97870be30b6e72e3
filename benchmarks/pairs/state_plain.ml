type tree = Leaf | Node of tree * int * tree

let random state =
  state := (!state * 1103515245 + 12345) land 0x3FFFFFFF;
  !state lsr 8

let rec grow state depth =
  if depth = 0 then Leaf
  else
    let left = grow state (depth - 1) in
    let label = random state in
    Node (left, label, grow state (depth - 1))

let rec absorb state = function
  | Leaf -> ()
  | Node (left, label, right) -> absorb state left; state := !state lxor label; absorb state right

let work state =
  let items = List.init 1000 Fun.id in
  for _ = 1 to 200 do
    absorb state (grow state 12);
    List.iter (fun item -> state := !state + item) items;
    for _ = 1 to 10_000 do if random state land 1 = 0 then state := !state + 1 done
  done

let () =
  let state = ref 1 in
  work state;
  Printf.printf "%d\n" !state
