(* Fork and join on effects: a task that awaits another is suspended, and goes on in whichever domain is free. *)
let domains = if Array.length Sys.argv > 1 then int_of_string Sys.argv.(1) else 2

type 'a state = Waiting of ('a -> unit) list | Done of 'a
type _ Effect.t += Await : 'a state Atomic.t -> 'a Effect.t

let tasks : (unit -> unit) list Atomic.t = Atomic.make []

let rec push task =
  let others = Atomic.get tasks in
  if not (Atomic.compare_and_set tasks others (task :: others)) then push task

let rec when_done promise resume =
  match Atomic.get promise with
  | Done result -> resume result
  | Waiting others as before ->
    if not (Atomic.compare_and_set promise before (Waiting (resume :: others))) then when_done promise resume

let async compute =
  let promise = Atomic.make (Waiting []) in
  push (fun () ->
      match compute () with
      | result -> (
        match Atomic.exchange promise (Done result) with
        | Waiting all -> List.iter (fun resume -> push (fun () -> resume result)) all
        | Done _ -> assert false)
      | effect Await other, k -> when_done other (Effect.Deep.continue k));
  promise

let await promise = match Atomic.get promise with Done result -> result | Waiting _ -> Effect.perform (Await promise)

let rec serve goal =
  match (Atomic.get goal, Atomic.get tasks) with
  | Done result, _ -> result
  | _, (task :: rest as all) -> if Atomic.compare_and_set tasks all rest then task (); serve goal
  | _, [] -> Domain.cpu_relax (); serve goal

let size = 13

let is_safe column placed =
  List.for_all Fun.id (List.mapi (fun row c -> c <> column && abs (c - column) <> row + 1) placed)

let choices placed = List.filter (fun column -> is_safe column placed) (List.init size Fun.id)

let rec queens depth placed =
  if depth = size then 1
  else if depth < 4 then
    List.map (fun column -> async (fun () -> queens (depth + 1) (column :: placed))) (choices placed)
    |> List.fold_left (fun sum task -> sum + await task) 0
  else List.fold_left (fun sum column -> sum + queens (depth + 1) (column :: placed)) 0 (choices placed)

let () =
  let goal = async (fun () -> queens 0 []) in
  let others = List.init (domains - 1) (fun _ -> Domain.spawn (fun () -> serve goal)) in
  Printf.printf "%d ways to place %d queens\n" (serve goal) size;
  List.iter (fun other -> ignore (Domain.join other)) others
