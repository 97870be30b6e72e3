(** Functions of OCaml's runtime, for programs that declare them as [external]. A use of such a declaration is a call of
    the value of its name here, through a cast. Others are in lower/primitive/table.rs, and in the runtime. *)

(** Weak arrays and ephemerons. *)
val caml_weak_create : int -> 'a Weak.t
val caml_weak_set : 'a Weak.t -> int -> 'a option -> unit
val caml_weak_get : 'a Weak.t -> int -> 'a option
val caml_weak_get_copy : 'a Weak.t -> int -> 'a option
val caml_weak_check : 'a Weak.t -> int -> bool
val caml_weak_blit : 'a Weak.t -> int -> 'a Weak.t -> int -> int -> unit
val caml_ephe_create : int -> Obj.Ephemeron.t
val caml_ephe_get_key : Obj.Ephemeron.t -> int -> Obj.t option
val caml_ephe_get_key_copy : Obj.Ephemeron.t -> int -> Obj.t option
val caml_ephe_set_key : Obj.Ephemeron.t -> int -> Obj.t -> unit
val caml_ephe_unset_key : Obj.Ephemeron.t -> int -> unit
val caml_ephe_check_key : Obj.Ephemeron.t -> int -> bool
val caml_ephe_blit_key : Obj.Ephemeron.t -> int -> Obj.Ephemeron.t -> int -> int -> unit
val caml_ephe_get_data : Obj.Ephemeron.t -> Obj.t option
val caml_ephe_get_data_copy : Obj.Ephemeron.t -> Obj.t option
val caml_ephe_set_data : Obj.Ephemeron.t -> Obj.t -> unit
val caml_ephe_unset_data : Obj.Ephemeron.t -> unit
val caml_ephe_check_data : Obj.Ephemeron.t -> bool
val caml_ephe_blit_data : Obj.Ephemeron.t -> Obj.Ephemeron.t -> unit

(** The collector. *)
val caml_gc_minor : unit -> unit
val caml_gc_major : unit -> unit
val caml_gc_full_major : unit -> unit
val caml_gc_major_slice : int -> int
val caml_gc_stat : unit -> Gc.stat
val caml_gc_quick_stat : unit -> Gc.stat
val caml_gc_counters : unit -> float * float * float
val caml_gc_minor_words : unit -> float
val caml_gc_get : unit -> Gc.control
val caml_gc_set : Gc.control -> unit
val caml_gc_compaction : unit -> unit
val caml_get_minor_free : unit -> int
val caml_final_register : ('a -> unit) -> 'a -> unit
val caml_final_register_called_without_value : (unit -> unit) -> 'a -> unit
val caml_final_release : unit -> unit

(** Arrays, strings and lazy values. *)
val caml_floatarray_make : int -> float -> floatarray
val caml_floatarray_append : floatarray -> floatarray -> floatarray
val caml_floatarray_sub : floatarray -> int -> int -> floatarray
val caml_floatarray_fill : floatarray -> int -> int -> float -> unit
val caml_floatarray_blit : floatarray -> int -> floatarray -> int -> int -> unit
val caml_create_string : int -> bytes
val caml_fill_string : bytes -> int -> int -> char -> unit
val caml_md5_bytes : bytes -> int -> int -> string
val caml_md5_chan : in_channel -> int -> string
val caml_lazy_make_forward : 'a -> 'a lazy_t

(** Numbers. *)
val caml_int32_shift_left : int32 -> int -> int32
val caml_int32_shift_right : int32 -> int -> int32
val caml_int32_shift_right_unsigned : int32 -> int -> int32
val caml_int64_shift_left : int64 -> int -> int64
val caml_int64_shift_right : int64 -> int -> int64
val caml_int64_shift_right_unsigned : int64 -> int -> int64
val caml_nativeint_shift_left : nativeint -> int -> nativeint
val caml_nativeint_shift_right : nativeint -> int -> nativeint
val caml_nativeint_shift_right_unsigned : nativeint -> int -> nativeint
val caml_eq_float : float -> float -> bool
val caml_neq_float : float -> float -> bool
val caml_lt_float : float -> float -> bool
val caml_le_float : float -> float -> bool
val caml_gt_float : float -> float -> bool
val caml_ge_float : float -> float -> bool

(** Bigarrays. *)
val caml_ba_create : ('a, 'b) Bigarray.kind -> 'c Bigarray.layout -> int array -> ('a, 'b, 'c) Bigarray.Genarray.t
val caml_ba_num_dims : ('a, 'b, 'c) Bigarray.Genarray.t -> int
val caml_ba_dim : ('a, 'b, 'c) Bigarray.Genarray.t -> int -> int
val caml_ba_kind : ('a, 'b, 'c) Bigarray.Genarray.t -> ('a, 'b) Bigarray.kind
val caml_ba_layout : ('a, 'b, 'c) Bigarray.Genarray.t -> 'c Bigarray.layout
val caml_ba_change_layout :
  ('a, 'b, 'c) Bigarray.Genarray.t -> 'd Bigarray.layout -> ('a, 'b, 'd) Bigarray.Genarray.t
val caml_ba_get_generic : ('a, 'b, 'c) Bigarray.Genarray.t -> int array -> 'a
val caml_ba_set_generic : ('a, 'b, 'c) Bigarray.Genarray.t -> int array -> 'a -> unit
val caml_ba_blit : ('a, 'b, 'c) Bigarray.Genarray.t -> ('a, 'b, 'c) Bigarray.Genarray.t -> unit
val caml_ba_fill : ('a, 'b, 'c) Bigarray.Genarray.t -> 'a -> unit
val caml_ba_reshape : ('a, 'b, 'c) Bigarray.Genarray.t -> int array -> ('a, 'b, 'c) Bigarray.Genarray.t
val caml_ba_sub : ('a, 'b, 'c) Bigarray.Array1.t -> int -> int -> ('a, 'b, 'c) Bigarray.Array1.t
val caml_ba_slice :
  ('a, 'b, Bigarray.c_layout) Bigarray.Genarray.t -> int array -> ('a, 'b, Bigarray.c_layout) Bigarray.Genarray.t

(** Channels. *)
val caml_ml_output_int : out_channel -> int -> unit
val caml_ml_input_int : in_channel -> int
val caml_ml_seek_in_64 : in_channel -> int64 -> unit
val caml_ml_seek_out_64 : out_channel -> int64 -> unit
val caml_ml_pos_in_64 : in_channel -> int64
val caml_ml_pos_out_64 : out_channel -> int64
val caml_ml_channel_size_64 : in_channel -> int64
val caml_ml_is_binary_mode : in_channel -> bool
val caml_ml_set_channel_name : in_channel -> string -> unit

(** The system. *)
val caml_sys_unsafe_getenv : string -> string
val caml_sys_get_argv : unit -> string * string array
val caml_sys_get_config : unit -> string * int * bool
val caml_install_signal_handler : int -> Sys.signal_behavior -> Sys.signal_behavior
val caml_runtime_variant : unit -> string
val caml_runtime_parameters : unit -> string
val caml_ml_enable_runtime_warnings : bool -> unit
val caml_ml_runtime_warnings_enabled : unit -> bool
val caml_record_backtrace : bool -> unit
val caml_backtrace_status : unit -> bool
val caml_get_exception_raw_backtrace : unit -> Printexc.raw_backtrace

(** Backtraces. *)
val caml_convert_raw_backtrace_slot : Printexc.raw_backtrace_slot -> Printexc.backtrace_slot
val caml_raw_backtrace_length : Printexc.raw_backtrace -> int
val caml_raw_backtrace_slot : Printexc.raw_backtrace -> int -> Printexc.raw_backtrace_slot
val caml_raw_backtrace_next_slot : Printexc.raw_backtrace_slot -> Printexc.raw_backtrace_slot option

(** Domains and locks. *)
val caml_ml_domain_id : unit -> Domain.id
val caml_ml_domain_index : unit -> int
val caml_ml_domain_cpu_relax : unit -> unit
val caml_recommended_domain_count : unit -> int
val caml_atomic_make_contended : 'a -> 'a Atomic.t
val caml_ml_mutex_new : unit -> Mutex.t
val caml_ml_mutex_lock : Mutex.t -> unit
val caml_ml_mutex_try_lock : Mutex.t -> bool
val caml_ml_mutex_unlock : Mutex.t -> unit
val caml_mutex_unlock : Mutex.t -> unit
val caml_ml_condition_new : unit -> Condition.t
val caml_ml_condition_wait : Condition.t -> Mutex.t -> unit
val caml_ml_condition_signal : Condition.t -> unit
val caml_ml_condition_broadcast : Condition.t -> unit

(** Others. *)
val caml_lxm_next : Random.State.t -> int64
val caml_sys_argv : unit -> string array
val caml_ml_input_bigarray :
  in_channel -> (char, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t -> int -> int -> int
val caml_ml_output_bigarray :
  out_channel -> (char, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t -> int -> int -> unit
val caml_ba_get_1 : ('a, 'b, 'c) Bigarray.Array1.t -> int -> 'a
val caml_ba_set_1 : ('a, 'b, 'c) Bigarray.Array1.t -> int -> 'a -> unit
val caml_ba_get_2 : ('a, 'b, 'c) Bigarray.Array2.t -> int -> int -> 'a
val caml_ba_set_2 : ('a, 'b, 'c) Bigarray.Array2.t -> int -> int -> 'a -> unit
val caml_ba_get_3 : ('a, 'b, 'c) Bigarray.Array3.t -> int -> int -> int -> 'a
val caml_ba_set_3 : ('a, 'b, 'c) Bigarray.Array3.t -> int -> int -> int -> 'a -> unit

(** Raising, as a stub does. *)
val caml_raise : exn -> 'a
val caml_failwith_value : string -> 'a
val caml_invalid_argument_value : string -> 'a

(** The bytecode interpreter's shared libraries, which OCaml's compilers name. None is open, and opening one fails. *)
val caml_dynlink_open_lib : string -> 'library
val caml_dynlink_close_lib : 'library -> unit
val caml_dynlink_lookup_symbol : 'library -> string -> 'address
val caml_dynlink_add_primitive : 'address -> int
val caml_dynlink_get_current_libs : unit -> 'library array
