(** The collector's figures, collections on demand, and finalisers.

    Finalisers and alarms run soon after the major collection that finds them due. *)

(** [live_words] is as of the last major collection. Counts of blocks, chunks and fragments, and
    [stack_size], are not kept and are zero. *)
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

(** OCaml's settings. They are remembered, but this collector sizes itself. *)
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

(** The figures after a full collection. *)
val stat : unit -> stat

(** The figures as they stand. *)
val quick_stat : unit -> stat

(** Words allocated young, promoted, and put in the old space. *)
val counters : unit -> float * float * float

val minor_words : unit -> float
val get : unit -> control

(** Of the settings, mlc follows [space_overhead], and a [stack_limit] above the first. *)
val set : control -> unit

(** Empties the nursery. *)
val minor : unit -> unit

(** Collections are never incremental, so a slice only empties the nursery. Gives 0. *)
val major_slice : int -> int

(** Each of these three collects everything. *)
val major : unit -> unit
val full_major : unit -> unit
val compact : unit -> unit

val print_stat : out_channel -> unit
val allocated_bytes : unit -> float

(** Words left in the nursery. *)
val get_minor_free : unit -> int

(** Calls the function on the block once nothing else can reach that. *)
val finalise : ('a -> unit) -> 'a -> unit

(** Calls the function once not even a finaliser can reach the block. *)
val finalise_last : (unit -> unit) -> 'a -> unit

(** Within a finaliser, lets others start before it has returned. *)
val finalise_release : unit -> unit

type alarm

(** Calls the function after each major collection. *)
val create_alarm : (unit -> unit) -> alarm
val delete_alarm : alarm -> unit

(** There is no event log, so these do nothing. *)
val eventlog_pause : unit -> unit
val eventlog_resume : unit -> unit
