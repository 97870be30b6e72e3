type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan
type 'a ref = { mutable contents : 'a }
type ('a, 'b) result = Ok of 'a | Error of 'b
type ('a, 'b, 'c, 'd, 'e, 'f) format6 = ('a, 'b, 'c, 'd, 'e, 'f) CamlinternalFormatBasics.format6
type ('a, 'b, 'c, 'd) format4 = ('a, 'b, 'c, 'c, 'c, 'd) format6
type ('a, 'b, 'c) format = ('a, 'b, 'c, 'c) format4

external raise : exn -> 'a = "%raise"
external raise_notrace : exn -> 'a = "%raise_notrace"
external ( = ) : 'a -> 'a -> bool = "%equal"
external ( <> ) : 'a -> 'a -> bool = "%notequal"
external ( < ) : 'a -> 'a -> bool = "%lessthan"
external ( > ) : 'a -> 'a -> bool = "%greaterthan"
external ( <= ) : 'a -> 'a -> bool = "%lessequal"
external ( >= ) : 'a -> 'a -> bool = "%greaterequal"
external compare : 'a -> 'a -> int = "%compare"
external ( == ) : 'a -> 'a -> bool = "%eq"
external ( != ) : 'a -> 'a -> bool = "%noteq"
external not : bool -> bool = "%boolnot"
external ( && ) : bool -> bool -> bool = "%sequand"
external ( || ) : bool -> bool -> bool = "%sequor"
external __LOC__ : string = "%loc_LOC"
external __FILE__ : string = "%loc_FILE"
external __LINE__ : int = "%loc_LINE"
external __MODULE__ : string = "%loc_MODULE"
external __POS__ : string * int * int * int = "%loc_POS"
external __FUNCTION__ : string = "%loc_FUNCTION"
external __LOC_OF__ : 'a -> string * 'a = "%loc_LOC"
external __LINE_OF__ : 'a -> int * 'a = "%loc_LINE"
external __POS_OF__ : 'a -> (string * int * int * int) * 'a = "%loc_POS"
external ( |> ) : 'a -> ('a -> 'b) -> 'b = "%revapply"
external ( @@ ) : ('a -> 'b) -> 'a -> 'b = "%apply"
external ( ~- ) : int -> int = "%negint"
external ( ~+ ) : int -> int = "%identity"
external succ : int -> int = "%succint"
external pred : int -> int = "%predint"
external ( + ) : int -> int -> int = "%addint"
external ( - ) : int -> int -> int = "%subint"
external ( * ) : int -> int -> int = "%mulint"
external ( / ) : int -> int -> int = "%divint"
external ( mod ) : int -> int -> int = "%modint"
external ( land ) : int -> int -> int = "%andint"
external ( lor ) : int -> int -> int = "%orint"
external ( lxor ) : int -> int -> int = "%xorint"
external ( lsl ) : int -> int -> int = "%lslint"
external ( lsr ) : int -> int -> int = "%lsrint"
external ( asr ) : int -> int -> int = "%asrint"
external ( ~-. ) : float -> float = "%negfloat"
external ( ~+. ) : float -> float = "%identity"
external ( +. ) : float -> float -> float = "%addfloat"
external ( -. ) : float -> float -> float = "%subfloat"
external ( *. ) : float -> float -> float = "%mulfloat"
external ( /. ) : float -> float -> float = "%divfloat"
external ( ** ) : float -> float -> float = "caml_power_float" "pow" [@@unboxed] [@@noalloc]
external sqrt : float -> float = "caml_sqrt_float" "sqrt" [@@unboxed] [@@noalloc]
external exp : float -> float = "caml_exp_float" "exp" [@@unboxed] [@@noalloc]
external log : float -> float = "caml_log_float" "log" [@@unboxed] [@@noalloc]
external log10 : float -> float = "caml_log10_float" "log10" [@@unboxed] [@@noalloc]
external expm1 : float -> float = "caml_expm1_float" "expm1" [@@unboxed] [@@noalloc]
external log1p : float -> float = "caml_log1p_float" "log1p" [@@unboxed] [@@noalloc]
external cos : float -> float = "caml_cos_float" "cos" [@@unboxed] [@@noalloc]
external sin : float -> float = "caml_sin_float" "sin" [@@unboxed] [@@noalloc]
external tan : float -> float = "caml_tan_float" "tan" [@@unboxed] [@@noalloc]
external acos : float -> float = "caml_acos_float" "acos" [@@unboxed] [@@noalloc]
external asin : float -> float = "caml_asin_float" "asin" [@@unboxed] [@@noalloc]
external atan : float -> float = "caml_atan_float" "atan" [@@unboxed] [@@noalloc]
external atan2 : float -> float -> float = "caml_atan2_float" "atan2" [@@unboxed] [@@noalloc]
external hypot : float -> float -> float = "caml_hypot_float" "hypot" [@@unboxed] [@@noalloc]
external cosh : float -> float = "caml_cosh_float" "cosh" [@@unboxed] [@@noalloc]
external sinh : float -> float = "caml_sinh_float" "sinh" [@@unboxed] [@@noalloc]
external tanh : float -> float = "caml_tanh_float" "tanh" [@@unboxed] [@@noalloc]
external acosh : float -> float = "caml_acosh_float" "acosh" [@@unboxed] [@@noalloc]
external asinh : float -> float = "caml_asinh_float" "asinh" [@@unboxed] [@@noalloc]
external atanh : float -> float = "caml_atanh_float" "atanh" [@@unboxed] [@@noalloc]
external ceil : float -> float = "caml_ceil_float" "ceil" [@@unboxed] [@@noalloc]
external floor : float -> float = "caml_floor_float" "floor" [@@unboxed] [@@noalloc]
external abs_float : float -> float = "%absfloat"
external copysign : float -> float -> float = "caml_copysign_float" "copysign" [@@unboxed] [@@noalloc]
external mod_float : float -> float -> float = "caml_fmod_float" "fmod" [@@unboxed] [@@noalloc]
external frexp : float -> float * int = "caml_frexp_float"
external ldexp : (float [@unboxed]) -> (int [@untagged]) -> (float [@unboxed]) =
  "caml_ldexp_float" "caml_ldexp_float_unboxed" [@@noalloc]
external modf : float -> float * float = "caml_modf_float"
external float : int -> float = "%floatofint"
external float_of_int : int -> float = "%floatofint"
external truncate : float -> int = "%intoffloat"
external int_of_float : float -> int = "%intoffloat"
external classify_float : (float [@unboxed]) -> fpclass =
  "caml_classify_float" "caml_classify_float_unboxed" [@@noalloc]
external int_of_char : char -> int = "%identity"
external ignore : 'a -> unit = "%ignore"
external int_of_string : string -> int = "caml_int_of_string"
external float_of_string : string -> float = "caml_float_of_string"
external fst : 'a * 'b -> 'a = "%field0"
external snd : 'a * 'b -> 'b = "%field1"
external ref : 'a -> 'a ref = "%makemutable"
external ( ! ) : 'a ref -> 'a = "%field0"
external ( := ) : 'a ref -> 'a -> unit = "%setfield0"
external incr : int ref -> unit = "%incr"
external decr : int ref -> unit = "%decr"
external format_of_string : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) format6 = "%identity"

exception Exit
exception Match_failure = Match_failure
exception Assert_failure = Assert_failure
exception Invalid_argument = Invalid_argument
exception Failure = Failure
exception Not_found = Not_found
exception Out_of_memory = Out_of_memory
exception Stack_overflow = Stack_overflow
exception Sys_error = Sys_error
exception End_of_file = End_of_file
exception Division_by_zero = Division_by_zero
exception Sys_blocked_io = Sys_blocked_io
exception Undefined_recursive_module = Undefined_recursive_module

let invalid_arg message = raise (Invalid_argument message)
let failwith message = raise (Failure message)

(* Numbers *)

external float_of_bits : int64 -> float = "caml_int64_float_of_bits" "caml_int64_float_of_bits_unboxed"
  [@@unboxed] [@@noalloc]

let min x y = if x <= y then x else y
let max x y = if x >= y then x else y
let abs n = if n < 0 then -n else n
let lnot n = n lxor -1
let max_int = 0x3FFF_FFFF_FFFF_FFFF
let min_int = -0x4000_0000_0000_0000
let infinity = 1e999
let neg_infinity = -1e999
let nan = float_of_bits 0x7FF8_0000_0000_0001L
let max_float = 1.7976931348623157e308
let min_float = 2.2250738585072014e-308
let epsilon_float = 2.220446049250313e-16

(* Text *)

external string_length : string -> int = "%string_length"
external byte_at : string -> int -> char = "%string_unsafe_get"
external bytes_length : bytes -> int = "%bytes_length"
external create_bytes : int -> bytes = "caml_create_bytes"
external as_string : bytes -> string = "%bytes_to_string"
external as_char : int -> char = "%identity"
external concatenate : string -> string -> string = "mlc_string_concat"
external decimal : int -> string = "mlc_string_of_int"
external format_float : string -> float -> string = "caml_format_float"

let ( ^ ) left right = concatenate left right
let char_of_int code = if code lsr 8 = 0 then as_char code else invalid_arg "char_of_int"
let string_of_bool = function true -> "true" | false -> "false"
let bool_of_string_opt text = if text = "true" then Some true else if text = "false" then Some false else None
let bool_of_string text = match bool_of_string_opt text with Some b -> b | None -> invalid_arg "bool_of_string"
let string_of_int n = decimal n
let int_of_string_opt text = match int_of_string text with n -> Some n | exception Failure _ -> None
let float_of_string_opt text = match float_of_string text with x -> Some x | exception Failure _ -> None

let rec looks_integral text i =
  i = string_length text || (match byte_at text i with '-' | '0' .. '9' -> looks_integral text (i + 1) | _ -> false)

let valid_float_lexem text = if looks_integral text 0 then text ^ "." else text
let string_of_float x = valid_float_lexem (format_float "%.12g" x)

let[@tail_mod_cons] rec prepend front back = match front with [] -> back | x :: rest -> x :: prepend rest back
external is_exact : unit -> bool = "%exact_layouts"

(* OCaml copies the front even when nothing follows it, which [Marshal] shows. *)
let ( @ ) front back =
  match (front, back) with [], _ -> back | _, [] when not (is_exact ()) -> front | _ -> prepend front back

(* Channels *)

type in_channel
type out_channel

type open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl | Open_binary | Open_text
  | Open_nonblock

external reading : int -> in_channel = "caml_ml_open_descriptor_in"
external writing : int -> out_channel = "caml_ml_open_descriptor_out"
external open_file : string -> open_flag list -> int -> int = "caml_sys_open"
external flush : out_channel -> unit = "caml_ml_flush"
external flush_all : unit -> unit = "mlc_flush_channels"
external write : out_channel -> string -> int -> int -> unit = "caml_ml_output"
external output_char : out_channel -> char -> unit = "caml_ml_output_char"
external output_byte : out_channel -> int -> unit = "caml_ml_output_char"
external marshal : out_channel -> 'a -> unit list -> unit = "caml_output_value"
external seek_out : out_channel -> int -> unit = "caml_ml_seek_out"
external pos_out : out_channel -> int = "caml_ml_pos_out"
external out_channel_length : out_channel -> int = "caml_ml_channel_size"
external release_out : out_channel -> unit = "caml_ml_close_channel"
external set_binary_mode_out : out_channel -> bool -> unit = "caml_ml_set_binary_mode"
external read : in_channel -> bytes -> int -> int -> int = "caml_ml_input"
external input_char : in_channel -> char = "caml_ml_input_char"
external input_byte : in_channel -> int = "caml_ml_input_char"
external input_line : in_channel -> string = "mlc_input_line"
external unmarshal : in_channel -> 'a = "caml_input_value"
external seek_in : in_channel -> int -> unit = "caml_ml_seek_in"
external pos_in : in_channel -> int = "caml_ml_pos_in"
external in_channel_length : in_channel -> int = "caml_ml_channel_size"
external close_in : in_channel -> unit = "caml_ml_close_channel"
external set_binary_mode_in : in_channel -> bool -> unit = "caml_ml_set_binary_mode"

let stdin = reading 0
let stdout = writing 1
let stderr = writing 2
let check_range name total start count = if start lor count < 0 || start > total - count then invalid_arg name

let open_out_gen flags permissions path = writing (open_file path flags permissions)
let open_out path = open_out_gen [ Open_wronly; Open_creat; Open_trunc ] 0o666 path
let open_out_bin path = open_out path
let output_string channel text = write channel text 0 (string_length text)
let output_bytes channel bytes = output_string channel (as_string bytes)

let output channel bytes start count =
  check_range "output" (bytes_length bytes) start count;
  write channel (as_string bytes) start count

let output_substring channel text start count =
  check_range "output_substring" (string_length text) start count;
  write channel text start count

let output_binary_int channel n = for byte = 3 downto 0 do output_byte channel (n asr (8 * byte)) done
let output_value channel value = marshal channel value []
let close_out channel = flush channel; release_out channel

let close_out_noerr channel =
  (try flush channel with Sys_error _ | Sys_blocked_io -> ());
  try release_out channel with Sys_error _ -> ()

let open_in_gen flags permissions path = reading (open_file path flags permissions)
let open_in path = open_in_gen [ Open_rdonly ] 0 path
let open_in_bin path = open_in path

let input channel bytes start count =
  check_range "input" (bytes_length bytes) start count;
  read channel bytes start count

let rec unsafe_really_input channel bytes start count =
  if count > 0 then
    match read channel bytes start count with
    | 0 -> raise End_of_file
    | got -> unsafe_really_input channel bytes (start + got) (count - got)

let really_input channel bytes start count =
  check_range "really_input" (bytes_length bytes) start count;
  unsafe_really_input channel bytes start count

let really_input_string channel count =
  let bytes = create_bytes count in
  unsafe_really_input channel bytes 0 count;
  as_string bytes

let input_binary_int channel =
  let n = ref 0 in
  for _ = 1 to 4 do n := (!n lsl 8) lor input_byte channel done;
  (!n lsl 31) asr 31

let input_value channel = unmarshal channel
let close_in_noerr channel = try close_in channel with Sys_error _ -> ()

module LargeFile = struct
  external widen : int -> int64 = "%int64_of_int"
  external low_bits : int64 -> int = "%int64_to_int"

  (* No system takes an offset that an [int] cannot hold. *)
  let narrow offset = if widen (low_bits offset) = offset then low_bits offset else -1

  let seek_out channel offset = seek_out channel (narrow offset)
  let pos_out channel = widen (pos_out channel)
  let out_channel_length channel = widen (out_channel_length channel)
  let seek_in channel offset = seek_in channel (narrow offset)
  let pos_in channel = widen (pos_in channel)
  let in_channel_length channel = widen (in_channel_length channel)
end

let end_line channel = output_char channel '\n'; flush channel
let print_string text = output_string stdout text
let print_char char = output_char stdout char
let print_bytes bytes = print_string (as_string bytes)
let print_int n = print_string (decimal n)
let print_float x = print_string (string_of_float x)
let print_newline () = end_line stdout
let print_endline text = print_string text; end_line stdout
let prerr_string text = output_string stderr text
let prerr_char char = output_char stderr char
let prerr_bytes bytes = prerr_string (as_string bytes)
let prerr_int n = prerr_string (decimal n)
let prerr_float x = prerr_string (string_of_float x)
let prerr_newline () = end_line stderr
let prerr_endline text = prerr_string text; end_line stderr
let read_line () = flush stdout; input_line stdin
let read_int () = read_line () |> int_of_string
let read_int_opt () = read_line () |> int_of_string_opt
let read_float () = read_line () |> float_of_string
let read_float_opt () = read_line () |> float_of_string_opt

(* Formats *)

let string_of_format format = (CamlinternalDirective.untyped format).CamlinternalDirective.source

let ( ^^ ) first second =
  let open CamlinternalDirective in
  let first = untyped first and second = untyped second in
  typed { directives = first.directives @ second.directives; source = first.source ^ "%," ^ second.source }

(* Termination *)

type exit_actions = Done | Action of (unit -> unit) * exit_actions

external terminate : int -> 'a = "caml_sys_exit"

external threads : unit -> bool = "%threads"
external swap : 'a ref -> 'a -> 'a -> bool = "%atomic_cas"

let exit_actions = ref Done
let do_domain_local_at_exit : (unit -> unit) ref = ref ignore
let[@inline] replace_actions before after =
  if threads () then swap exit_actions before after else (exit_actions := after; true)

let rec at_exit action =
  let earlier = !exit_actions in
  if not (replace_actions earlier (Action (action, earlier))) then at_exit action

(* An action is removed before it runs, so that it runs once even if it exits or raises. *)
let rec run_exit_actions () =
  match !exit_actions with
  | Done -> flush_all ()
  | Action (action, earlier) as all -> if replace_actions all earlier then action (); run_exit_actions ()

let[@inline never] do_at_exit () = !do_domain_local_at_exit (); run_exit_actions ()

let exit status = do_at_exit (); terminate status
