(* One lock covers every channel, so a thread tries all its offers, and then leaves them, in one step. *)

type waiter = { mutable chosen : int option; woken : Condition.t }

(* One offer of a waiting thread: the value that it sends, or the place for the one that it receives. *)
type 'a entry = { waiter : waiter; position : int; item : 'a }
type 'a channel = { senders : 'a entry Queue.t; receivers : 'a option ref entry Queue.t }

(* [attempt] meets a waiting partner, if there is one. [result] is called afterwards, without the lock. *)
type 'a offer = {
  attempt : unit -> bool;
  leave : waiter -> int -> unit;
  withdraw : unit -> unit;
  result : unit -> 'a;
  within : (unit -> unit) ref list; (* The actions of the [wrap_abort]s around it. *)
}

(* Given the actions around it, and a list of all actions to add its own to. *)
type 'a event = (unit -> unit) ref list -> (unit -> unit) ref list ref -> 'a offer list

let lock = Mutex.create ()
let new_channel () = { senders = Queue.create (); receivers = Queue.create () }

let rec meet queue exchange =
  match Queue.take_opt queue with
  | None -> false
  | Some { waiter = { chosen = Some _; _ }; _ } -> meet queue exchange
  | Some { waiter; position; item } ->
    exchange item;
    waiter.chosen <- Some position;
    Condition.signal waiter.woken;
    true

let offer ~own ~item ~partners ~exchange result within =
  let withdraw () =
    for _ = 1 to Queue.length own do
      let entry = Queue.take own in
      if entry.waiter.chosen = None then Queue.add entry own
    done
  in
  let leave waiter position = Queue.add { waiter; position; item } own in
  [ { attempt = (fun () -> meet partners exchange); leave; withdraw; result; within } ]

let send channel item within _ =
  offer ~own:channel.senders ~item ~partners:channel.receivers ~exchange:(fun place -> place := Some item) ignore within

let receive channel within _ =
  let place = ref None in
  let result () = match !place with Some item -> item | None -> assert false in
  offer ~own:channel.receivers ~item:place ~partners:channel.senders ~exchange:(fun item -> place := Some item) result
    within

let always item within _ =
  [ { attempt = (fun () -> true); leave = (fun _ _ -> ()); withdraw = ignore; result = (fun () -> item); within } ]

let choose events within all = List.concat_map (fun event -> event within all) events
let guard make within all = make () within all

let wrap event f within all =
  List.map (fun offer -> { offer with result = (fun () -> f (offer.result ())) }) (event within all)

let wrap_abort event action within all =
  let own = ref action in
  all := own :: !all;
  event (own :: within) all

(* The offer to try first is picked anew each time, so that none is starved. *)
let turn = ref 0

let first_possible offers =
  let count = Array.length offers in
  turn := (!turn * 1103515245) + 12345;
  let rec from tried =
    if tried = count then None
    else
      let position = ((!turn lsr 32) + tried) mod count in
      if offers.(position).attempt () then Some position else from (tried + 1)
  in
  from 0

let await offers =
  let waiter = { chosen = None; woken = Condition.create () } in
  let withdraw () = Array.iter (fun offer -> offer.withdraw ()) offers in
  match
    Array.iteri (fun position offer -> offer.leave waiter position) offers;
    while waiter.chosen = None do Condition.wait waiter.woken lock done
  with
  | () -> if Array.length offers > 1 then withdraw (); waiter.chosen
  | exception interruption -> waiter.chosen <- Some (-1); withdraw (); raise interruption

let perform event ~otherwise =
  let all = ref [] in
  let offers = Array.of_list (event [] all) in
  let settle () = match first_possible offers with None -> otherwise offers | found -> found in
  let abort spared = List.iter (fun action -> if not (List.memq action spared) then !action ()) !all in
  match Mutex.protect lock settle with
  | None -> abort []; None
  | Some position ->
    let result = offers.(position).result () in
    abort offers.(position).within;
    Some result

let poll event = perform event ~otherwise:(fun _ -> None)
let sync event = match perform event ~otherwise:await with Some result -> result | None -> assert false
let select events = sync (choose events)
