(* Continuations go from domain to domain and from thread to thread, with young data and deep stacks. *)
type _ Effect.t += Move : unit Effect.t

let waiting : (unit, unit) Effect.Deep.continuation Queue.t = Queue.create ()
let lock = Mutex.create ()
let left = Atomic.make 0
let sums = Array.make 12 0

let rec descend depth =
  if depth = 0 then (Effect.perform Move; 0)
  else
    let held = string_of_int depth in
    let below = descend (depth - 1) in
    if depth mod 100 = 0 then Effect.perform Move;
    below + int_of_string held

let start id =
  Atomic.incr left;
  match for round = 1 to 10 do sums.(id) <- sums.(id) + descend (round * 10 * id) done with
  | () -> Atomic.decr left
  | effect Move, k -> Mutex.protect lock (fun () -> Queue.add k waiting)

let serve () =
  while Atomic.get left > 0 do
    match Mutex.protect lock (fun () -> Queue.take_opt waiting) with
    | Some k -> Effect.Deep.continue k (); Thread.yield ()
    | None -> Thread.yield (); Domain.cpu_relax ()
  done

let suspended (body : unit -> unit) =
  let resume : (unit -> unit) ref = ref ignore in
  (try body () with effect Move, k -> resume := Effect.Deep.continue k);
  !resume

let () =
  for id = 0 to 11 do start id done;
  let domains = List.init 3 (fun _ -> Domain.spawn (fun () -> ignore (Thread.create serve ()); serve ())) in
  List.iter Domain.join domains;
  Array.iter (Printf.printf "%d ") sums;
  print_newline ();
  (* Of two domains that resume the same continuation, exactly one may. *)
  let resumed = Atomic.make 0 and refused = Atomic.make 0 in
  let all = List.init 500 (fun _ -> suspended (fun () -> Effect.perform Move; Atomic.incr resumed)) in
  let race () =
    List.iter (fun resume -> try resume () with Effect.Continuation_already_resumed -> Atomic.incr refused) all
  in
  let other = Domain.spawn race in
  race ();
  Domain.join other;
  Printf.printf "%d resumed, %d refused\n" (Atomic.get resumed) (Atomic.get refused)
