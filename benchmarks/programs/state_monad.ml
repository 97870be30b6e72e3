(* Monadic style: a stack machine and a tree relabelling in a state monad with errors. *)

type ('s, 'a) m = 's -> ('a * 's, string) result

let return x : ('s, 'a) m = fun s -> Ok (x, s)
let fail why : ('s, 'a) m = fun _ -> Error why
let ( let* ) (m : ('s, 'a) m) (f : 'a -> ('s, 'b) m) : ('s, 'b) m =
 fun s -> match m s with Ok (x, s) -> f x s | Error _ as e -> e
let get : ('s, 's) m = fun s -> Ok (s, s)
let put s : ('s, unit) m = fun _ -> Ok ((), s)

let rec each f = function
  | [] -> return ()
  | x :: rest -> let* () = f x in each f rest

let push x = let* stack = get in put (x :: stack)

let pop stack =
  (let* stack = get in
   match stack with [] -> fail "underflow" | x :: rest -> let* () = put rest in return x) stack

let binary op = let* b = pop in let* a = pop in push (op a b land 0xffffff)

let rec execute = function
  | `Push n -> push n
  | `Add -> binary ( + )
  | `Mul -> binary ( * )
  | `Dup -> let* x = pop in let* () = push x in push x
  | `Odd (yes, no) -> let* x = pop in each execute (if x land 1 = 1 then yes else no)
  | `Repeat (0, _) -> return ()
  | `Repeat (n, body) -> let* () = each execute body in execute (`Repeat (n - 1, body))

type 'a tree = Leaf of 'a | Fork of 'a tree * 'a tree

let rec full depth = if depth = 0 then Leaf () else Fork (full (depth - 1), full (depth - 1))

let rec label = function
  | Leaf _ -> let* n = get in let* () = put (n + 1) in return (Leaf n)
  | Fork (a, b) -> let* a = label a in let* b = label b in return (Fork (a, b))

let rec weigh = function Leaf n -> n | Fork (a, b) -> ((3 * weigh a) + weigh b) land 0xffffff

let () =
  let body = [ `Dup; `Odd ([ `Push 3; `Mul; `Push 1; `Add ], [ `Dup; `Mul; `Push 7; `Add ]) ] in
  (match each execute [ `Push 27; `Repeat (3_000_000, body) ] [] with
  | Ok ((), stack) -> List.iter (Printf.printf "left %d\n") stack
  | Error why -> print_endline why);
  let tree = full 12 and sum = ref 0 in
  for start = 1 to 2000 do
    match label tree start with Ok (tree, _) -> sum := !sum + weigh tree | Error why -> failwith why
  done;
  Printf.printf "weight %d\n" !sum
