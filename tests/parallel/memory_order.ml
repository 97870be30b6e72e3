(* Outcomes that OCaml's memory model forbids, each tried many times by two domains. *)
let rounds = 20_000

let both first second =
  let other = Domain.spawn second in
  let own = first () in
  (own, Domain.join other)

let count what is_forbidden (left, right) =
  let seen = List.filter (fun i -> is_forbidden left.(i) right.(i)) (List.init rounds Fun.id) in
  Printf.printf "%s: %d\n" what (List.length seen)

let atomics () = Array.init rounds (fun _ -> Atomic.make 0)
let each f () = Array.init rounds f

let () =
  let x = atomics () and y = atomics () in
  let announce mine theirs i = Atomic.set mine.(i) 1; Atomic.get theirs.(i) in
  count "neither sees the other's store" (fun a b -> a = 0 && b = 0) (both (each (announce x y)) (each (announce y x)));
  let data = Array.make rounds 0. and flags = atomics () in
  let send i = data.(i) <- 1.; Atomic.set flags.(i) 1 in
  let receive i = let flag = Atomic.get flags.(i) in (flag, data.(i)) in
  count "the flag before the data" (fun () seen -> seen = (1, 0.)) (both (each send) (each receive));
  let x = Array.make rounds 0 and y = Array.init rounds (fun _ -> ref 0) in
  let first i = let seen = x.(i) in y.(i) := 1; seen and second i = let seen = !(y.(i)) in x.(i) <- 1; seen in
  count "each sees a store that follows the other's load" (fun a b -> a = 1 && b = 1) (both (each first) (each second));
  let total = Atomic.make_contended 0 and stack = Atomic.make [] in
  let rec push item = let below = Atomic.get stack in if not (Atomic.compare_and_set stack below (item :: below)) then push item in
  let add i = Atomic.incr total; push i in
  ignore (both (each add) (each add));
  Printf.printf "%d added, %d pushed\n" (Atomic.get total) (List.length (Atomic.get stack));
  (* The loop's load of a plain reference must not be hoisted, since the atomic beside it orders the two. *)
  let answer = ref 0 and ready = Atomic.make false in
  let wait () = let last = ref !answer in while not (Atomic.get ready) do last := !answer done; max !last !answer in
  Printf.printf "waited for %d\n" (fst (both wait (fun () -> answer := 42; Atomic.set ready true)))
