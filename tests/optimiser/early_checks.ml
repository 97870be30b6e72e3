(* A loop whose indexes are checked before it starts does the same work, and raises at the same turn. *)
let[@inline never] blend (source : float array) (target : float array) shift first last =
  for i = first to last do target.(i) <- source.(i + shift) +. source.(i - 1) done

let[@inline never] number (target : int array) text first =
  let sum = ref 0 in
  for i = first to String.length text - 1 do
    sum := !sum + Char.code text.[i];
    target.(i + 2) <- !sum
  done;
  !sum

let outcome work = match work () with () -> "done" | exception Invalid_argument _ -> "raised"

let () =
  List.iter
    (fun (shift, first, last) ->
      let source = Array.init 40 float and target = Array.make 50 0. in
      let ended = outcome (fun () -> blend source target shift first last) in
      let same = outcome (fun () -> blend source source shift first last) in
      Printf.printf "%s %g, in place %s %g\n" ended (Array.fold_left ( +. ) 0. target) same (Array.fold_left ( +. ) 0. source))
    [ (0, 1, 39); (1, 1, 38); (1, 1, 39); (0, 0, 39); (-1, 1, 40); (-2, 1, 39); (0, 5, 8); (0, 30, 2); (0, 1, max_int);
      (max_int, 1, 39); (min_int, 1, 39); (0, min_int, max_int); (0, max_int - 20, max_int) ];
  List.iter
    (fun size ->
      let target = Array.make size 0 and sum = ref 0 in
      let ended = outcome (fun () -> sum := number target (String.make 30 'a') 1) in
      Printf.printf "%s %d %d\n" ended !sum (Array.fold_left ( + ) 0 target))
    [ 32; 31; 0 ]
