(* Maps, sets and tables against association lists, under random operations. *)
module M = Map.Make (Int)
module S = Set.Make (Int)

let random_list size = List.init (Random.int size) (fun _ -> Random.int 60)
let sorted = List.sort_uniq compare
let total = ref 0
let note x = total := Hashtbl.hash (!total, Hashtbl.hash_param 200 256 x)

let sets () =
  let xs = random_list 80 and ys = random_list 20 and pivot = Random.int 60 in
  let a = S.of_list xs and b = List.fold_right S.add ys S.empty in
  let is set list = assert (S.elements set = sorted list && S.cardinal set = List.length (sorted list)) in
  is (S.union a b) (xs @ ys);
  is (S.inter a b) (List.filter (fun x -> List.mem x ys) xs);
  is (S.diff a b) (List.filter (fun x -> not (List.mem x ys)) xs);
  is (List.fold_right S.remove ys a) (S.elements (S.diff a b));
  is (S.map (fun x -> x * 7 mod 13) a) (List.map (fun x -> x * 7 mod 13) xs);
  is (S.filter_map (fun x -> if x mod 3 = 0 then None else Some (-x)) a)
    (List.filter_map (fun x -> if x mod 3 = 0 then None else Some (-x)) xs);
  assert (S.subset b a = List.for_all (fun y -> List.mem y xs) ys && S.subset (S.inter a b) a);
  assert (S.disjoint a b = S.is_empty (S.inter a b));
  note (S.compare a b, List.of_seq (S.to_seq_from pivot a), S.find_last_opt (fun x -> x < pivot) a);
  note (S.split pivot a, S.partition (fun x -> x land 1 = 0) a, S.union a b)

let maps () =
  let make size = M.of_list (List.mapi (fun i x -> (x, i)) (random_list size)) in
  let a = make 80 and b = make 20 in
  let visit key x y = note key; if key mod 4 = 0 then None else Some (x, y) in
  note (M.bindings (M.merge visit a b));
  note (M.bindings (M.union (fun key x y -> note key; if x < y then None else Some (x - y)) a b));
  note (M.fold (fun key _ map -> M.update key (function None -> Some 0 | Some _ -> None) map) b a);
  note (M.filter (fun key _ -> note key; key mod 3 = 0) a, M.compare compare a b, List.of_seq (M.to_rev_seq b))

let tables () =
  let table = Hashtbl.create 1 in
  for i = 1 to 300 do
    let key = string_of_int (Random.int 150) in
    match Random.int 5 with
    | 0 -> Hashtbl.remove table key
    | 1 -> Hashtbl.replace table key i
    | 2 -> note (Hashtbl.find_all table key)
    | _ -> Hashtbl.add table key i
  done;
  Hashtbl.iter (fun key data -> note key; if data mod 2 = 0 then Hashtbl.add table (key ^ "'") 1) table;
  Hashtbl.filter_map_inplace (fun _ data -> if data mod 3 = 0 then None else Some (data + 1)) table;
  Seq.iter note (Hashtbl.to_seq (Hashtbl.copy table));
  note (Hashtbl.stats table)

let sorts () =
  let pairs = List.mapi (fun i x -> (x, i)) (random_list 200) and by_key (a, _) (b, _) = compare a b in
  assert (List.stable_sort by_key pairs = List.sort compare pairs);
  note (List.map snd (List.sort_uniq by_key pairs));
  let floats = Array.of_list (List.map (fun (x, _) -> float x) pairs) in
  Array.sort (fun a b -> compare b a) floats;
  note (Array.to_list floats)

let () =
  [ ("sets", sets); ("maps", maps); ("tables", tables); ("sorts", sorts) ]
  |> List.iter (fun (name, round) ->
         total := 0;
         for _ = 1 to 300 do round () done;
         Printf.printf "%s %d\n" name !total)
