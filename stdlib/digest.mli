(** Message digests. The functions outside a module are MD5's. *)

(** A digest, as raw bytes. *)
type t = string
val compare : t -> t -> int
val equal : t -> t -> bool

(** The digest of text, or of a range of it. *)
val string : string -> t
val bytes : bytes -> t
val substring : string -> int -> int -> t
val subbytes : bytes -> int -> int -> t

(** Of so many bytes, or of all if the count is negative; of a file. *)
val channel : in_channel -> int -> t
val file : string -> t

(** Write and read the raw bytes. *)
val output : out_channel -> t -> unit
val input : in_channel -> t

(** To and from hexadecimal. Bad input raises [Invalid_argument]. *)
val to_hex : t -> string
val of_hex : string -> t
val from_hex : string -> t

(** The same for one algorithm. *)
module type S = sig
  type t = string
  val hash_length : int
  val compare : t -> t -> int
  val equal : t -> t -> bool
  val string : string -> t
  val bytes : bytes -> t
  val substring : string -> int -> int -> t
  val subbytes : bytes -> int -> int -> t
  val channel : in_channel -> int -> t
  val file : string -> t
  val output : out_channel -> t -> unit
  val input : in_channel -> t
  val to_hex : t -> string
  val of_hex : string -> t
end

(** BLAKE2b at three sizes, and MD5. *)
module BLAKE128 : S
module BLAKE256 : S
module BLAKE512 : S
module MD5 : S
