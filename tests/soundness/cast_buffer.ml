(* A cast sees OCaml's layout of a buffer. *)
type store = { bytes : bytes; length : int }
type buffer = { mutable store : store; mutable position : int; first : bytes }

let () =
  let buffer = Buffer.create 16 in
  Buffer.add_string buffer "hello";
  let inside : buffer = Obj.magic buffer in
  Bytes.set inside.store.bytes 0 'j';
  Printf.printf "%d %d %s\n" inside.position inside.store.length (Buffer.contents buffer)
