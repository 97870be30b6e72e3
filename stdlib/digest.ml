type t = string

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

(* A state is fed whole blocks, then a last part, after which it starts with the digest. *)
module type Algorithm = sig
  val hash_length : int
  val start : unit -> bytes
  val feed : bytes -> string -> int -> int -> bool -> unit
end

let chunk_size = 4096

let decode_hex name size text =
  let digit i =
    match text.[i] with
    | '0' .. '9' as c -> Char.code c - 48
    | 'a' .. 'f' | 'A' .. 'F' as c -> (Char.code c lor 32) - 87
    | _ -> invalid_arg name
  in
  if String.length text <> 2 * size then invalid_arg name;
  String.init size (fun i -> Char.unsafe_chr ((16 * digit (2 * i)) + digit ((2 * i) + 1)))

module Make (Algorithm : Algorithm) = struct
  include Algorithm

  type t = string

  let compare = String.compare
  let equal = String.equal

  let finish state text from count = feed state text from count true; Bytes.sub_string state 0 hash_length

  let part name text from count =
    if from lor count < 0 || from > String.length text - count then invalid_arg name;
    finish (start ()) text from count

  let substring text from count = part "Digest.substring" text from count
  let subbytes bytes from count = part "Digest.subbytes" (Bytes.unsafe_to_string bytes) from count
  let string text = substring text 0 (String.length text)
  let bytes bytes = string (Bytes.unsafe_to_string bytes)

  (* A full chunk is fed only once a byte beyond it has come. *)
  let channel source count =
    let state = start () and chunk = Bytes.create (chunk_size + 1) in
    let rec read held wanted =
      match input source chunk held (min wanted (chunk_size + 1 - held)) with
      | 0 when wanted > 0 && count >= 0 -> raise End_of_file
      | 0 -> finish state (Bytes.unsafe_to_string chunk) 0 held
      | got when held + got <= chunk_size -> read (held + got) (wanted - got)
      | got ->
        feed state (Bytes.unsafe_to_string chunk) 0 chunk_size false;
        Bytes.set chunk 0 (Bytes.get chunk chunk_size);
        read 1 (wanted - got)
    in
    read 0 (if count < 0 then max_int else count)

  let file path =
    let source = open_in_bin path in
    Fun.protect ~finally:(fun () -> close_in_noerr source) (fun () -> channel source (-1))

  let output target digest = output_string target digest
  let input source = really_input_string source hash_length
  let of_hex text = decode_hex "Digest.of_hex" hash_length text

  let to_hex digest =
    if String.length digest <> hash_length then invalid_arg "Digest.to_hex";
    String.init (2 * hash_length)
      (fun i -> "0123456789abcdef".[(Char.code digest.[i / 2] lsr (4 * (1 - (i mod 2)))) land 15])
end

module Blake (Size : sig val bytes : int end) = Make (struct
  external start : int -> bytes = "mlc_blake_start"
  external feed : bytes -> string -> int -> int -> bool -> unit = "mlc_blake_feed" [@@noalloc]

  let hash_length = Size.bytes
  let start () = start hash_length
end)

module BLAKE128 = Blake (struct let bytes = 16 end)
module BLAKE256 = Blake (struct let bytes = 32 end)
module BLAKE512 = Blake (struct let bytes = 64 end)

module MD5 = Make (struct
  external start : unit -> bytes = "mlc_md5_start"
  external feed : bytes -> string -> int -> int -> bool -> unit = "mlc_md5_feed" [@@noalloc]

  let hash_length = 16
end)

include (MD5 : S with type t := t)

let from_hex text = decode_hex "Digest.from_hex" 16 text
let of_hex text = from_hex text
