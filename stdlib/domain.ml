module Base = CamlinternalThread

type id = int
type 'a outcome = Running | Returned of 'a | Raised of exn
type 'a t = { thread : Base.t; outcome : 'a outcome ref }

external reserve : unit -> int = "mlc_domain_reserve"
external relax : unit -> unit = "mlc_domain_relax" [@@noalloc]
external recommended_domain_count : unit -> int = "mlc_processor_count" [@@noalloc]

let ids = Atomic.make 1
let self () = (Base.self ()).domain.id
let self_index () = (Base.self ()).domain.index
let is_main_domain () = self () = 0
let get_id domain = domain.thread.domain.id
let cpu_relax () = if Base.threads () then relax ()
let before_first_spawn action = Base.before_first_spawn action
let at_exit action = Base.at_domain_exit action

let spawn work =
  Base.prepare_to_spawn ();
  let take_locals = Base.Local.split () and outcome = ref Running in
  let fail error = match !outcome with Raised _ -> () | _ -> outcome := Raised error in
  let body () =
    (try take_locals (); outcome := Returned (work ()) with error -> fail error);
    try Base.run_exit_actions () with error -> fail error
  in
  let index = reserve () in
  if index < 0 then failwith "failed to allocate domain";
  match Base.start (Base.new_domain ~id:(Atomic.fetch_and_add ids 1) ~index) body with
  | Ok thread -> { thread; outcome }
  | Error _ -> failwith "failed to create domain thread"

let join domain =
  Base.join domain.thread;
  match !(domain.outcome) with
  | Returned result -> result
  | Raised error -> raise error
  | Running -> raise Out_of_memory

module DLS = struct
  type 'a key = 'a Base.Local.key

  let[@inline] new_key ?split_from_parent initial =
    let key = Base.Local.make initial in
    (match split_from_parent with Some split -> Base.Local.hand_down key split | None -> ());
    key

  let[@inline] get key = Base.Local.get key
  let set key value = Base.Local.set key value
end
