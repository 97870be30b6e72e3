type stat = {
  minor_words : float;
  promoted_words : float;
  major_words : float;
  minor_collections : int;
  major_collections : int;
  heap_words : int;
  heap_chunks : int;
  live_words : int;
  live_blocks : int;
  free_words : int;
  free_blocks : int;
  largest_free : int;
  fragments : int;
  compactions : int;
  top_heap_words : int;
  stack_size : int;
  forced_major_collections : int;
}

type control = {
  minor_heap_size : int;
  major_heap_increment : int;
  space_overhead : int;
  verbose : int;
  max_overhead : int;
  stack_limit : int;
  allocation_policy : int;
  window_size : int;
  custom_major_ratio : int;
  custom_minor_ratio : int;
  custom_minor_max_size : int;
}

(* The first three are of this domain. *)
type counter =
  | Young | Promoted | Old | All_young | All_promoted | All_old | Minors | Majors | Held | Live | Top | Room
type due = Nothing | Due of (Obj.t -> unit) * Obj.t

external read : counter -> int = "mlc_gc_counter"
external collect_now : major:bool -> unit = "mlc_collect_now"
external watch : 'a -> ('b -> unit) -> given_block:bool -> unit = "mlc_gc_watch"
external next_due : unit -> due = "mlc_gc_next_due"
external at_poll : (unit -> unit) -> unit = "mlc_set_finaliser_action" [@@noalloc]

module Local = CamlinternalThread.Local

let finalising = Local.make (fun () -> false)
let has_finalisers = ref false
let forced = ref 0
let compactions = ref 0

let rec run_finalisers () =
  if !has_finalisers && not (Local.get finalising) then
    match next_due () with
    | Nothing -> ()
    | Due (finaliser, block) ->
      Local.set finalising true;
      (try finaliser block with error -> Local.set finalising false; raise error);
      Local.set finalising false;
      run_finalisers ()

let minor () = collect_now ~major:false; run_finalisers ()
let major () = incr forced; collect_now ~major:true; run_finalisers ()
let full_major = major
let compact () = incr compactions; full_major ()
let major_slice (_ : int) = minor (); 0
let words counter = float_of_int (read counter)
let minor_words () = words Young
let counters () = (words Young, words Promoted, words Old)
let allocated_bytes () = float_of_int (8 * (read Young + read Old - read Promoted))
let get_minor_free () = max 0 (read Room)

let quick_stat () =
  { minor_words = words All_young; promoted_words = words All_promoted; major_words = words All_old;
    minor_collections = read Minors; major_collections = read Majors; forced_major_collections = !forced;
    heap_words = read Held; live_words = read Live; free_words = max 0 (read Held - read Live);
    top_heap_words = read Top; compactions = !compactions;
    heap_chunks = 0; live_blocks = 0; free_blocks = 0; largest_free = 0; fragments = 0; stack_size = 0 }

let stat () = full_major (); quick_stat ()

let print_stat channel =
  let now = stat () in
  let line name count = output_string channel (name ^ ": " ^ string_of_int count ^ "\n") in
  line "minor_collections" now.minor_collections;
  line "major_collections" now.major_collections;
  line "minor_words" (int_of_float now.minor_words);
  line "promoted_words" (int_of_float now.promoted_words);
  line "major_words" (int_of_float now.major_words);
  line "top_heap_words" now.top_heap_words;
  line "heap_words" now.heap_words;
  line "live_words" now.live_words;
  line "free_words" now.free_words

external run_parameter : char -> int = "mlc_run_parameter" [@@noalloc]

let initial () =
  let setting letter usual = match run_parameter letter with -1 -> usual | given -> given in
  { minor_heap_size = setting 's' (1 lsl 18); space_overhead = 120; stack_limit = setting 'l' (1 lsl 27);
    verbose = setting 'v' 0; custom_major_ratio = setting 'M' 44; custom_minor_ratio = setting 'm' 100;
    custom_minor_max_size = setting 'n' 70_000;
    major_heap_increment = 0; max_overhead = 0; allocation_policy = 0; window_size = 0 }

let settings = ref None

external overhead : unit -> int = "mlc_gc_overhead" [@@noalloc]
external set_overhead : int -> unit = "mlc_gc_set_overhead" [@@noalloc]
external set_stack_limit : int -> unit = "mlc_gc_set_stack_limit" [@@noalloc]

let get () = { (match !settings with Some chosen -> chosen | None -> initial ()) with space_overhead = overhead () }
let set control = settings := Some control; set_overhead control.space_overhead; set_stack_limit control.stack_limit

let prepare_to_watch name block =
  has_finalisers := true;
  at_poll run_finalisers;
  let tag = Obj.tag (Obj.repr block) in
  if tag = Obj.int_tag || tag = Obj.double_tag || tag = Obj.lazy_tag || tag = Obj.forward_tag then invalid_arg name

let finalise finaliser block = prepare_to_watch "Gc.finalise" block; watch block finaliser ~given_block:true
let finalise_last finaliser block = prepare_to_watch "Gc.finalise" block; watch block finaliser ~given_block:false
let finalise_release () = Local.set finalising false

type alarm = bool ref

(* Each collection finds one new block dead. *)
let create_alarm action =
  let active = ref true in
  let rec arm () = finalise_last (fun () -> if !active then begin arm (); action () end) (ref ()) in
  arm ();
  active

let delete_alarm active = active := false
let eventlog_pause () = ()
let eventlog_resume () = ()
