(** What every file can use without naming a module. *)

(** Raises an exception. mlc keeps no backtrace, so the two are the same. *)
external raise : exn -> 'a = "%raise"
external raise_notrace : exn -> 'a = "%raise_notrace"

(** Raise [Invalid_argument] and [Failure] with a message. *)
val invalid_arg : string -> 'a
val failwith : string -> 'a

(** Free for a program's own early exits. *)
exception Exit

(** The predefined exceptions. A place is a file, a line and a column. *)
exception Match_failure of (string * int * int)
exception Assert_failure of (string * int * int)
exception Invalid_argument of string
exception Failure of string
exception Not_found
exception Out_of_memory
exception Stack_overflow
exception Sys_error of string
exception End_of_file
exception Division_by_zero
exception Sys_blocked_io
exception Undefined_recursive_module of (string * int * int)

(** Structural comparison. Raises [Invalid_argument] on functions; every test with a [nan] but [<>] is
    false. *)
external ( = ) : 'a -> 'a -> bool = "%equal"
external ( <> ) : 'a -> 'a -> bool = "%notequal"
external ( < ) : 'a -> 'a -> bool = "%lessthan"
external ( > ) : 'a -> 'a -> bool = "%greaterthan"
external ( <= ) : 'a -> 'a -> bool = "%lessequal"
external ( >= ) : 'a -> 'a -> bool = "%greaterequal"

(** A total structural order, giving -1, 0 or 1. Here [nan] equals itself and is below every float. *)
external compare : 'a -> 'a -> int = "%compare"

(** The lesser and the greater of two; the first when they are equal. *)
val min : 'a -> 'a -> 'a
val max : 'a -> 'a -> 'a

(** Whether two values are the same in memory. Only meaningful for mutable ones and immediates. *)
external ( == ) : 'a -> 'a -> bool = "%eq"
external ( != ) : 'a -> 'a -> bool = "%noteq"

(** Logic. [&&] and [||] evaluate their right side only if they must. *)
external not : bool -> bool = "%boolnot"
external ( && ) : bool -> bool -> bool = "%sequand"
external ( || ) : bool -> bool -> bool = "%sequor"

(** Where this name stands in the source. *)
external __LOC__ : string = "%loc_LOC"
external __FILE__ : string = "%loc_FILE"
external __LINE__ : int = "%loc_LINE"
external __MODULE__ : string = "%loc_MODULE"
external __POS__ : string * int * int * int = "%loc_POS"
external __FUNCTION__ : string = "%loc_FUNCTION"

(** An expression's place in the source, with its value. *)
external __LOC_OF__ : 'a -> string * 'a = "%loc_LOC"
external __LINE_OF__ : 'a -> int * 'a = "%loc_LINE"
external __POS_OF__ : 'a -> (string * int * int * int) * 'a = "%loc_POS"

(** Application, argument first and function first. *)
external ( |> ) : 'a -> ('a -> 'b) -> 'b = "%revapply"
external ( @@ ) : ('a -> 'b) -> 'a -> 'b = "%apply"

(** Arithmetic on 63 bits, which wraps. *)
external ( ~- ) : int -> int = "%negint"
external ( ~+ ) : int -> int = "%identity"
external succ : int -> int = "%succint"
external pred : int -> int = "%predint"
external ( + ) : int -> int -> int = "%addint"
external ( - ) : int -> int -> int = "%subint"
external ( * ) : int -> int -> int = "%mulint"

(** The quotient rounds towards zero, and the remainder has the dividend's sign. Raise [Division_by_zero]. *)
external ( / ) : int -> int -> int = "%divint"
external ( mod ) : int -> int -> int = "%modint"

(** The magnitude; [abs min_int] is [min_int]. *)
val abs : int -> int

(** The ends of the range of [int]. *)
val max_int : int
val min_int : int

(** Bitwise operations. *)
external ( land ) : int -> int -> int = "%andint"
external ( lor ) : int -> int -> int = "%orint"
external ( lxor ) : int -> int -> int = "%xorint"
val lnot : int -> int

(** Shifts by 0 to 63 places: left, right with zeros, and right with the sign. *)
external ( lsl ) : int -> int -> int = "%lslint"
external ( lsr ) : int -> int -> int = "%lsrint"
external ( asr ) : int -> int -> int = "%asrint"

(** IEEE 754 arithmetic on doubles. *)
external ( ~-. ) : float -> float = "%negfloat"
external ( ~+. ) : float -> float = "%identity"
external ( +. ) : float -> float -> float = "%addfloat"
external ( -. ) : float -> float -> float = "%subfloat"
external ( *. ) : float -> float -> float = "%mulfloat"
external ( /. ) : float -> float -> float = "%divfloat"

(** Powers, roots and logarithms. [expm1] and [log1p] keep their precision near zero. *)
external ( ** ) : float -> float -> float = "caml_power_float" "pow" [@@unboxed] [@@noalloc]
external sqrt : float -> float = "caml_sqrt_float" "sqrt" [@@unboxed] [@@noalloc]
external exp : float -> float = "caml_exp_float" "exp" [@@unboxed] [@@noalloc]
external log : float -> float = "caml_log_float" "log" [@@unboxed] [@@noalloc]
external log10 : float -> float = "caml_log10_float" "log10" [@@unboxed] [@@noalloc]
external expm1 : float -> float = "caml_expm1_float" "expm1" [@@unboxed] [@@noalloc]
external log1p : float -> float = "caml_log1p_float" "log1p" [@@unboxed] [@@noalloc]

(** Trigonometry, in radians. *)
external cos : float -> float = "caml_cos_float" "cos" [@@unboxed] [@@noalloc]
external sin : float -> float = "caml_sin_float" "sin" [@@unboxed] [@@noalloc]
external tan : float -> float = "caml_tan_float" "tan" [@@unboxed] [@@noalloc]
external acos : float -> float = "caml_acos_float" "acos" [@@unboxed] [@@noalloc]
external asin : float -> float = "caml_asin_float" "asin" [@@unboxed] [@@noalloc]
external atan : float -> float = "caml_atan_float" "atan" [@@unboxed] [@@noalloc]
external atan2 : float -> float -> float = "caml_atan2_float" "atan2" [@@unboxed] [@@noalloc]
external hypot : float -> float -> float = "caml_hypot_float" "hypot" [@@unboxed] [@@noalloc]

(** Hyperbolic functions. *)
external cosh : float -> float = "caml_cosh_float" "cosh" [@@unboxed] [@@noalloc]
external sinh : float -> float = "caml_sinh_float" "sinh" [@@unboxed] [@@noalloc]
external tanh : float -> float = "caml_tanh_float" "tanh" [@@unboxed] [@@noalloc]
external acosh : float -> float = "caml_acosh_float" "acosh" [@@unboxed] [@@noalloc]
external asinh : float -> float = "caml_asinh_float" "asinh" [@@unboxed] [@@noalloc]
external atanh : float -> float = "caml_atanh_float" "atanh" [@@unboxed] [@@noalloc]

(** Rounding up and down to a whole float. *)
external ceil : float -> float = "caml_ceil_float" "ceil" [@@unboxed] [@@noalloc]
external floor : float -> float = "caml_floor_float" "floor" [@@unboxed] [@@noalloc]

(** The magnitude. *)
external abs_float : float -> float = "%absfloat"

(** The first number with the sign of the second. *)
external copysign : float -> float -> float = "caml_copysign_float" "copysign" [@@unboxed] [@@noalloc]

(** The remainder, with the sign of the dividend. *)
external mod_float : float -> float -> float = "caml_fmod_float" "fmod" [@@unboxed] [@@noalloc]

(** Splits into a fraction from 0.5 to 1 and a power of two; [ldexp] joins them. *)
external frexp : float -> float * int = "caml_frexp_float"
external ldexp : (float [@unboxed]) -> (int [@untagged]) -> (float [@unboxed]) =
  "caml_ldexp_float" "caml_ldexp_float_unboxed" [@@noalloc]

(** The fractional and the whole part. *)
external modf : float -> float * float = "caml_modf_float"

(** The nearest float. *)
external float : int -> float = "%floatofint"
external float_of_int : int -> float = "%floatofint"

(** Drops the fraction. The result is unspecified out of range. *)
external truncate : float -> int = "%intoffloat"
external int_of_float : float -> int = "%intoffloat"

(** Special floats. [min_float] is the least normal one, and [epsilon_float] the gap above 1. *)
val infinity : float
val neg_infinity : float
val nan : float
val max_float : float
val min_float : float
val epsilon_float : float

(** The five kinds of float. *)
type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan
external classify_float : (float [@unboxed]) -> fpclass =
  "caml_classify_float" "caml_classify_float_unboxed" [@@noalloc]

(** Joins two strings. *)
val ( ^ ) : string -> string -> string

(** Between a character and its code. A code outside 0 to 255 raises [Invalid_argument]. *)
external int_of_char : char -> int = "%identity"
val char_of_int : int -> char

(** Drops a result. *)
external ignore : 'a -> unit = "%ignore"

(** Between a boolean and ["true"] or ["false"]. Other text gives [None] or [Invalid_argument]. *)
val string_of_bool : bool -> string
val bool_of_string_opt : string -> bool option
val bool_of_string : string -> bool

(** In decimal. *)
val string_of_int : int -> string

(** Reads a sign, a prefix [0x], [0o], [0b] or [0u], and digits with underscores. Other text gives [None] or
    [Failure]. *)
val int_of_string_opt : string -> int option
external int_of_string : string -> int = "caml_int_of_string"

(** With twelve significant digits. *)
val string_of_float : float -> string

(** Reads a decimal or hexadecimal float. Other text gives [None] or [Failure]. *)
val float_of_string_opt : string -> float option
external float_of_string : string -> float = "caml_float_of_string"

(** The parts of a pair. *)
external fst : 'a * 'b -> 'a = "%field0"
external snd : 'a * 'b -> 'b = "%field1"

(** Joins two lists, copying the first. *)
val ( @ ) : 'a list -> 'a list -> 'a list

(** Buffered files. A failure of the system raises [Sys_error]. *)
type in_channel
type out_channel

(** The standard channels. *)
val stdin : in_channel
val stdout : out_channel
val stderr : out_channel

(** Write to [stdout]. The two that end a line also flush. *)
val print_char : char -> unit
val print_string : string -> unit
val print_bytes : bytes -> unit
val print_int : int -> unit
val print_float : float -> unit
val print_endline : string -> unit
val print_newline : unit -> unit

(** Write to [stderr]. The two that end a line also flush. *)
val prerr_char : char -> unit
val prerr_string : string -> unit
val prerr_bytes : bytes -> unit
val prerr_int : int -> unit
val prerr_float : float -> unit
val prerr_endline : string -> unit
val prerr_newline : unit -> unit

(** Flush [stdout], then read one line of [stdin]. *)
val read_line : unit -> string
val read_int_opt : unit -> int option
val read_int : unit -> int
val read_float_opt : unit -> float option
val read_float : unit -> float

(** How to open a file. Text and binary mode are the same. *)
type open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl | Open_binary | Open_text
  | Open_nonblock

(** Open a file for writing, creating or emptying it. *)
val open_out : string -> out_channel
val open_out_bin : string -> out_channel

(** Opens with these flags, and these permissions if the file is created. *)
val open_out_gen : open_flag list -> int -> string -> out_channel

(** Write out what waits in one channel, or in all; [flush_all] ignores errors. *)
val flush : out_channel -> unit
val flush_all : unit -> unit

(** Write to a channel. A range is a start and a length. *)
val output_char : out_channel -> char -> unit
val output_string : out_channel -> string -> unit
val output_bytes : out_channel -> bytes -> unit
val output : out_channel -> bytes -> int -> int -> unit
val output_substring : out_channel -> string -> int -> int -> unit

(** Write the low 8 bits, or the low 32 with the highest byte first. *)
val output_byte : out_channel -> int -> unit
val output_binary_int : out_channel -> int -> unit

(** [Marshal.to_channel] with no flags. *)
val output_value : out_channel -> 'a -> unit

(** The position in the file, and the file's size without what waits to be flushed. *)
val seek_out : out_channel -> int -> unit
val pos_out : out_channel -> int
val out_channel_length : out_channel -> int

(** Flush and close. Closing again does nothing. *)
val close_out : out_channel -> unit
val close_out_noerr : out_channel -> unit

(** Has no effect. *)
val set_binary_mode_out : out_channel -> bool -> unit

(** Open a file for reading. *)
val open_in : string -> in_channel
val open_in_bin : string -> in_channel
val open_in_gen : open_flag list -> int -> string -> in_channel

(** Read a character, or a line without its newline. Raise [End_of_file]. *)
val input_char : in_channel -> char
val input_line : in_channel -> string

(** Reads at most the given length, and gives the count: 0 at the end. *)
val input : in_channel -> bytes -> int -> int -> int

(** Read exactly the given length, or raise [End_of_file]. *)
val really_input : in_channel -> bytes -> int -> int -> unit
val really_input_string : in_channel -> int -> string

(** Read what [output_byte] and [output_binary_int] write. *)
val input_byte : in_channel -> int
val input_binary_int : in_channel -> int

(** Reads what [output_value] writes, as [Marshal.from_channel] does. *)
val input_value : in_channel -> 'a

(** The position in the file, and its size. *)
val seek_in : in_channel -> int -> unit
val pos_in : in_channel -> int
val in_channel_length : in_channel -> int

(** Close. Closing again does nothing. *)
val close_in : in_channel -> unit
val close_in_noerr : in_channel -> unit

(** Has no effect. *)
val set_binary_mode_in : in_channel -> bool -> unit

(** Positions as [int64]. *)
module LargeFile : sig
  val seek_out : out_channel -> int64 -> unit
  val pos_out : out_channel -> int64
  val out_channel_length : out_channel -> int64
  val seek_in : in_channel -> int64 -> unit
  val pos_in : in_channel -> int64
  val in_channel_length : in_channel -> int64
end

(** A mutable cell. *)
type 'a ref = { mutable contents : 'a }
external ref : 'a -> 'a ref = "%makemutable"
external ( ! ) : 'a ref -> 'a = "%field0"
external ( := ) : 'a ref -> 'a -> unit = "%setfield0"
external incr : int ref -> unit = "%incr"
external decr : int ref -> unit = "%decr"

(** A success or a failure. *)
type ('a,'b) result = Ok of 'a | Error of 'b

(** A format. The parameters are its arguments, the channel and result of a [%a] printer, the readers of
    [Scanf] and their end, and the final result. *)
type ('a, 'b, 'c, 'd, 'e, 'f) format6 = ('a, 'b, 'c, 'd, 'e, 'f) CamlinternalFormatBasics.format6
type ('a, 'b, 'c, 'd) format4 = ('a, 'b, 'c, 'c, 'c, 'd) format6
type ('a, 'b, 'c) format = ('a, 'b, 'c, 'c) format4

(** The text of a format. *)
val string_of_format : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> string

(** Makes a literal a format. *)
external format_of_string : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) format6 = "%identity"

(** Joins two formats. *)
val ( ^^ ) :
  ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('f, 'b, 'c, 'e, 'g, 'h) format6 -> ('a, 'b, 'c, 'd, 'g, 'h) format6

(** Runs the exit actions, flushes, and ends the program with this status. *)
val exit : int -> 'a

(** Adds an action to run once at exit; the newest runs first. *)
val at_exit : (unit -> unit) -> unit

(** Adds a point to text that would read as an integer. *)
val valid_float_lexem : string -> string

(** [really_input] with no check of the range. *)
val unsafe_really_input : in_channel -> bytes -> int -> int -> unit

(** Runs the exit actions now, and flushes. *)
val do_at_exit : unit -> unit

(** What [do_at_exit] runs first: the actions of [Domain.at_exit]. *)
val do_domain_local_at_exit : (unit -> unit) ref
