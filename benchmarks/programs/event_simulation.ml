(* Functors of the program's own: a bank of queues simulated with a pairing heap, Set and Queue. *)

module type ORDERED = sig
  type t
  val leq : t -> t -> bool
end

module Heap (Item : ORDERED) : sig
  type t
  val empty : t
  val push : Item.t -> t -> t
  val pop : t -> (Item.t * t) option
end = struct
  type t = Empty | Node of Item.t * t list

  let empty = Empty

  let meld a b =
    match (a, b) with
    | Empty, h | h, Empty -> h
    | Node (x, xs), Node (y, ys) -> if Item.leq x y then Node (x, b :: xs) else Node (y, a :: ys)

  let push x h = meld (Node (x, [])) h
  let rec pairs = function [] -> Empty | [ h ] -> h | a :: b :: rest -> meld (meld a b) (pairs rest)
  let pop = function Empty -> None | Node (x, rest) -> Some (x, pairs rest)
end

type event = Arrive of int | Leave of { desk : int; since : float }

module Agenda = Heap (struct
  type t = float * event
  let leq (a, _) (b, _) = a <= b
end)

module Desks = Set.Make (Int)

let seed = ref 2718

let delay mean =
  seed := !seed * 48271 mod 2147483647;
  2.0 *. mean *. float_of_int !seed /. 2147483647.0

let simulate ~desks ~sources ~until =
  let line = Queue.create () and served = ref 0 and waited = ref 0.0 in
  let serve now desk since = Agenda.push (now +. delay 1.0, Leave { desk; since }) in
  let rec run agenda idle =
    match Agenda.pop agenda with
    | None -> ()
    | Some ((now, _), _) when now > until -> ()
    | Some ((now, Arrive source), agenda) -> (
        let agenda = Agenda.push (now +. delay (float sources /. float desks /. 0.95), Arrive source) agenda in
        match Desks.min_elt_opt idle with
        | Some desk -> run (serve now desk now agenda) (Desks.remove desk idle)
        | None -> Queue.push now line; run agenda idle)
    | Some ((now, Leave { desk; since }), agenda) -> (
        incr served;
        waited := !waited +. (now -. since);
        match Queue.take_opt line with
        | Some since -> run (serve now desk since agenda) idle
        | None -> run agenda (Desks.add desk idle))
  in
  let start = List.fold_left (fun a s -> Agenda.push (delay 10.0, Arrive s) a) Agenda.empty (List.init sources Fun.id) in
  run start (Desks.of_list (List.init desks Fun.id));
  Printf.printf "%d desks served %d, in %.4f each\n" desks !served (!waited /. float !served)

let () = List.iter (fun desks -> simulate ~desks ~sources:(4 * desks) ~until:(400_000. /. float desks)) [ 4; 40; 400 ]
