(* A mutable part is read when a group of cases comes to it, so some cases see what a guard did and some do not. *)
type job = { ready : bool; mutable result : int option; mutable tries : int }

let run job = job.result <- Some 42; job.tries <- job.tries + 1; false
let show = function Some n -> string_of_int n | None -> "none"

let forms = [
  (fun j -> match j with { ready = true; _ } when run j -> "" | { ready = true; result; _ } -> show result | _ -> "other");
  (fun j -> match j with { ready = true; result = None; _ } when run j -> "" | { result; _ } -> show result);
  (fun j -> match j with { result = None; _ } when run j -> "" | { result; _ } -> show result);
  (fun j -> match j with { result = None; _ } when run j -> "" | { tries; _ } -> string_of_int tries);
  (fun j -> match j with { tries = 0; _ } when run j -> "" | { result; _ } -> show result);
  (fun j -> match j with _ when run j -> "" | { result; _ } -> show result);
  (fun j -> match j with { ready; _ } when ready && run j -> "" | { result; _ } -> show result);
  (fun j -> match j, 1 with _, 1 when run j -> "" | { result; _ }, _ -> show result);
  (fun j -> match 1, j with 1, _ when run j -> "" | _, { result; _ } -> show result);
  (fun j -> match 1, j with (1 | 2), _ when run j -> "" | _, { result; _ } -> show result);
  (fun j -> match 'c', j with 'a' .. 'z', _ when run j -> "" | _, { result; _ } -> show result);
  (fun j -> match Some j with Some { ready = true; _ } when run j -> "" | None -> "" | Some { tries; _ } -> string_of_int tries);
  (fun j -> match [ j ] with [ _ ] when run j -> "" | { result; _ } :: _ -> show result | [] -> "");
  (fun j -> match j with
    | { ready = true; _ } when run j -> ""
    | { ready = false; _ } -> ""
    | { ready = true; tries; _ } -> string_of_int tries);
  (fun j -> match j with
    | { ready = true; _ } when run j -> ""
    | { tries = 1; _ } when run j -> ""
    | { ready = true; tries; _ } -> string_of_int tries
    | _ -> "other");
  (fun _ -> let a = [| 0; 0 |] in match a with [| 0; _ |] when (a.(1) <- 7; false) -> "" | [| _; n |] -> string_of_int n | _ -> "");
]

let () = List.iter (fun form -> print_endline (form { ready = true; result = None; tries = 0 })) forms

(* Forcing a lazy value may assign too. *)
type delayed = { action : unit Lazy.t; mutable count : int }

let rec delayed = { action = lazy (delayed.count <- 1); count = 0 }
let () = match delayed with { action = lazy (); count } -> Printf.printf "%d\n" count
