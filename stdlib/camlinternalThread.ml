external threads : unit -> bool = "%threads"
external swap : 'a ref -> 'a -> 'a -> bool = "%atomic_cas"
external current : 'a ref -> 'a = "%atomic_load"
external advance : int ref -> int -> int = "%atomic_fetch_add"

let rec update_shared place change =
  let before = current place in
  if not (swap place before (change before)) then update_shared place change

let[@inline] update place change = if threads () then update_shared place change else place := change !place

(* Waiting *)

type cell = { mutable word : int; key : int }

external load : cell -> int = "%atomic_load"
external compare_and_set : cell -> int -> int -> bool = "%atomic_cas"
external sleep_on : cell -> int -> unit = "mlc_thread_wait"
external wake_queue : int -> int -> unit = "mlc_thread_wake" [@@noalloc]

type slept = Done of float | Failed of int [@@warning "-37"]

external doze : float -> slept = "mlc_unix_sleep"

let keys = ref 0
let[@inline] cell word = { word; key = advance keys 1 }
let wait cell word = if threads () then sleep_on cell word else ignore (doze 1.)
let[@inline] wake cell most = if threads () then wake_queue cell.key most

(* Threads and domains *)

(* A slot has the type of its key. Being a variant, it is never a bare float. *)
type slot = Unset | Set of Obj.t [@@warning "-37"]
type locals = { mutable slots : slot array }
type domain = { id : int; index : int; locals : locals; mutable exit_actions : (unit -> unit) list }
type t = { running : cell; number : int; domain : domain }

external running_thread : unit -> t = "mlc_thread_self" [@@noalloc]
external set_self : t -> unit = "mlc_thread_set_self" [@@noalloc]
external set_adopter : (unit -> t) -> unit = "mlc_thread_set_adopter" [@@noalloc]
external launch : t -> (unit -> unit) -> index:int -> string option = "mlc_thread_start"

let numbers = ref 1
let[@inline] new_domain ~id ~index = { id; index; locals = { slots = [||] }; exit_actions = [] }
let new_thread domain = { running = cell 1; number = advance numbers 1; domain }
let main = { running = { word = 1; key = -1 }; number = 0; domain = new_domain ~id:0 ~index:0 }
let[@inline] self () = if threads () then running_thread () else main
let[@inline] mark () = if threads () then 2 * ((self ()).number + 1) else 2

(* A thread that C has started belongs to the first domain. *)
let () = if threads () then (set_self main; set_adopter (fun () -> new_thread main.domain))

let start domain body =
  let thread = new_thread domain in
  match launch thread (fun () -> body ()) ~index:domain.index with None -> Ok thread | Some reason -> Error reason

let join thread = while load thread.running = 1 do wait thread.running 1 done

let first_spawn_actions : (unit -> unit) list option ref = ref (Some [])

let before_first_spawn action =
  match !first_spawn_actions with
  | Some earlier -> first_spawn_actions := Some (action :: earlier)
  | None -> invalid_arg "first domain already spawned"

let rec run_oldest_first actions =
  match actions with [] -> () | action :: earlier -> run_oldest_first earlier; action ()

let prepare_to_spawn () =
  match !first_spawn_actions with
  | Some actions -> first_spawn_actions := None; run_oldest_first actions
  | None -> ()

let rec run_exit_actions () =
  let domain = (self ()).domain in
  match domain.exit_actions with
  | [] -> ()
  | action :: earlier -> domain.exit_actions <- earlier; action (); run_exit_actions ()

let at_domain_exit action =
  let domain = (self ()).domain in
  domain.exit_actions <- action :: domain.exit_actions;
  do_domain_local_at_exit := run_exit_actions

module Local = struct
  (* With one thread, the key itself holds the value. *)
  type 'a key = { mutable only : 'a option; place : int; initial : unit -> 'a }

  external count : slot array -> int = "%array_length"
  external read : slot array -> int -> 'a option = "%array_unsafe_get"
  external write : slot array -> int -> 'a option -> unit = "%array_unsafe_set"
  external vacant : int -> slot -> slot array = "caml_make_vect"
  external append : slot array -> slot array -> slot array = "caml_array_append"

  let places = ref 0
  let[@inline] make initial = { only = None; place = (if threads () then advance places 1 else 0); initial }

  let[@inline] find (key : 'a key) : 'a option =
    if not (threads ()) then key.only
    else
      let slots = (self ()).domain.locals.slots in
      if key.place < count slots then read slots key.place else None

  (* It has no poll, so no other thread of the domain runs meanwhile. *)
  let set (key : 'a key) (value : 'a) =
    if not (threads ()) then key.only <- Some value
    else begin
      let locals = (self ()).domain.locals in
      if key.place >= count locals.slots then locals.slots <- append locals.slots (vacant (key.place + 8) Unset);
      write locals.slots key.place (Some value)
    end

  let[@inline never] initialise key =
    let made = key.initial () in
    match find key with Some meanwhile -> meanwhile | None -> set key made; made

  let[@inline] get key = match find key with Some value -> value | None -> initialise key

  let inherited : (unit -> unit -> unit) list ref = ref []

  let[@inline] hand_down key split =
    let take () = let value = split (get key) in fun () -> set key value in
    if threads () then update inherited (fun others -> take :: others)

  let split () =
    let rec gather settle takers =
      match takers with
      | [] -> settle
      | take :: others -> let also = take () in gather (fun () -> also (); settle ()) others
    in
    gather ignore (current inherited)
end
