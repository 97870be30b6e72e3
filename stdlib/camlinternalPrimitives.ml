let caml_weak_create = Weak.create
let caml_weak_set = Weak.set
let caml_weak_get = Weak.get
let caml_weak_get_copy = Weak.get_copy
let caml_weak_check = Weak.check
let caml_weak_blit = Weak.blit
let caml_ephe_create = Obj.Ephemeron.create
let caml_ephe_get_key = Obj.Ephemeron.get_key
let caml_ephe_get_key_copy = Obj.Ephemeron.get_key_copy
let caml_ephe_set_key = Obj.Ephemeron.set_key
let caml_ephe_unset_key = Obj.Ephemeron.unset_key
let caml_ephe_check_key = Obj.Ephemeron.check_key
let caml_ephe_blit_key = Obj.Ephemeron.blit_key
let caml_ephe_get_data = Obj.Ephemeron.get_data
let caml_ephe_get_data_copy = Obj.Ephemeron.get_data_copy
let caml_ephe_set_data = Obj.Ephemeron.set_data
let caml_ephe_unset_data = Obj.Ephemeron.unset_data
let caml_ephe_check_data = Obj.Ephemeron.check_data
let caml_ephe_blit_data = Obj.Ephemeron.blit_data

let caml_gc_minor = Gc.minor
let caml_gc_major = Gc.major
let caml_gc_full_major = Gc.full_major
let caml_gc_major_slice = Gc.major_slice
let caml_gc_stat = Gc.stat
let caml_gc_quick_stat = Gc.quick_stat
let caml_gc_counters = Gc.counters
let caml_gc_minor_words = Gc.minor_words
let caml_gc_get = Gc.get
let caml_gc_set = Gc.set
let caml_gc_compaction = Gc.compact
let caml_get_minor_free = Gc.get_minor_free
let caml_final_register = Gc.finalise
let caml_final_register_called_without_value = Gc.finalise_last
let caml_final_release = Gc.finalise_release

let caml_floatarray_make = Float.Array.make
let caml_floatarray_append = Float.Array.append
let caml_floatarray_sub = Float.Array.sub
let caml_floatarray_fill = Float.Array.fill
let caml_floatarray_blit = Float.Array.blit
let caml_create_string = Bytes.create
let caml_fill_string = Bytes.fill
let caml_md5_bytes = Digest.subbytes
let caml_md5_chan = Digest.channel
let caml_lazy_make_forward = Lazy.from_val

let caml_int32_shift_left = Int32.shift_left
let caml_int32_shift_right = Int32.shift_right
let caml_int32_shift_right_unsigned = Int32.shift_right_logical
let caml_int64_shift_left = Int64.shift_left
let caml_int64_shift_right = Int64.shift_right
let caml_int64_shift_right_unsigned = Int64.shift_right_logical
let caml_nativeint_shift_left = Nativeint.shift_left
let caml_nativeint_shift_right = Nativeint.shift_right
let caml_nativeint_shift_right_unsigned = Nativeint.shift_right_logical
let caml_eq_float (x : float) y = x = y
let caml_neq_float (x : float) y = x <> y
let caml_lt_float (x : float) y = x < y
let caml_le_float (x : float) y = x <= y
let caml_gt_float (x : float) y = x > y
let caml_ge_float (x : float) y = x >= y

let caml_ba_create = Bigarray.Genarray.create
let caml_ba_num_dims = Bigarray.Genarray.num_dims
let caml_ba_dim = Bigarray.Genarray.nth_dim
let caml_ba_kind = Bigarray.Genarray.kind
let caml_ba_layout = Bigarray.Genarray.layout
let caml_ba_change_layout = Bigarray.Genarray.change_layout
let caml_ba_get_generic = Bigarray.Genarray.get
let caml_ba_set_generic = Bigarray.Genarray.set
let caml_ba_blit = Bigarray.Genarray.blit
let caml_ba_fill = Bigarray.Genarray.fill
let caml_ba_reshape = Bigarray.reshape
let caml_ba_sub = Bigarray.Array1.sub
let caml_ba_slice = Bigarray.Genarray.slice_left

let caml_ml_output_int = output_binary_int
let caml_ml_input_int = input_binary_int
let caml_ml_seek_in_64 = LargeFile.seek_in
let caml_ml_seek_out_64 = LargeFile.seek_out
let caml_ml_pos_in_64 = LargeFile.pos_in
let caml_ml_pos_out_64 = LargeFile.pos_out
let caml_ml_channel_size_64 = LargeFile.in_channel_length
let caml_ml_is_binary_mode = In_channel.is_binary_mode
let caml_ml_set_channel_name _ (_ : string) = ()

let caml_sys_unsafe_getenv = Sys.getenv
let caml_sys_get_argv () = (Sys.executable_name, Sys.argv)
let caml_sys_get_config () = Sys.(os_type, word_size, big_endian)
let caml_install_signal_handler = Sys.signal
let caml_runtime_variant = Sys.runtime_variant
let caml_runtime_parameters = Sys.runtime_parameters
let caml_ml_enable_runtime_warnings = Sys.enable_runtime_warnings
let caml_ml_runtime_warnings_enabled = Sys.runtime_warnings_enabled
let caml_record_backtrace = Printexc.record_backtrace
let caml_backtrace_status = Printexc.backtrace_status
let caml_get_exception_raw_backtrace = Printexc.get_raw_backtrace

let caml_convert_raw_backtrace_slot = Printexc.convert_raw_backtrace_slot
let caml_raw_backtrace_length = Printexc.raw_backtrace_length
let caml_raw_backtrace_slot = Printexc.get_raw_backtrace_slot
let caml_raw_backtrace_next_slot = Printexc.get_raw_backtrace_next_slot

let caml_ml_domain_id = Domain.self
let caml_ml_domain_index = Domain.self_index
let caml_ml_domain_cpu_relax = Domain.cpu_relax
let caml_recommended_domain_count = Domain.recommended_domain_count
let caml_atomic_make_contended = Atomic.make_contended
let caml_ml_mutex_new = Mutex.create
let caml_ml_mutex_lock = Mutex.lock
let caml_ml_mutex_try_lock = Mutex.try_lock
let caml_ml_mutex_unlock = Mutex.unlock
let caml_mutex_unlock = Mutex.unlock
let caml_ml_condition_new = Condition.create
let caml_ml_condition_wait = Condition.wait
let caml_ml_condition_signal = Condition.signal
let caml_ml_condition_broadcast = Condition.broadcast

let caml_lxm_next = Random.State.bits64
let caml_sys_argv () = Sys.argv
let caml_ml_input_bigarray = In_channel.input_bigarray
let caml_ml_output_bigarray = Out_channel.output_bigarray
let caml_ba_get_1 = Bigarray.Array1.get
let caml_ba_set_1 = Bigarray.Array1.set
let caml_ba_get_2 = Bigarray.Array2.get
let caml_ba_set_2 = Bigarray.Array2.set
let caml_ba_get_3 = Bigarray.Array3.get
let caml_ba_set_3 = Bigarray.Array3.set

let caml_raise = raise
let caml_failwith_value = failwith
let caml_invalid_argument_value = invalid_arg

let cannot_load () = failwith "a program that mlc compiled cannot load a shared library"
let caml_dynlink_open_lib _ = cannot_load ()
let caml_dynlink_close_lib _ = cannot_load ()
let caml_dynlink_lookup_symbol _ _ = cannot_load ()
let caml_dynlink_add_primitive _ = cannot_load ()
let caml_dynlink_get_current_libs () = [||]
