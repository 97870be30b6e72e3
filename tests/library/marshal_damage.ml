(* Whatever byte of a message is wrong, reading it raises or gives a value that the collector can walk. *)
let () =
  let shared = String.make 40 's' in
  let value = (List.init 9 float, [| shared; shared |], (1l, 2L, 3n), Array.init 9 Fun.id, Bigarray.(Array2.init int c_layout 2 2 ( + ))) in
  let text = Marshal.to_bytes value [] and kept = ref [] and refused = ref 0 and tried = ref 0 in
  Bytes.iteri (fun at right ->
      for code = 0 to 255 do
        Bytes.set_uint8 text at code;
        incr tried;
        match Marshal.from_bytes text 0 with
        | (read : Obj.t) -> kept := read :: List.take 3 !kept
        | exception (Failure _ | Invalid_argument _) -> incr refused
      done;
      Bytes.set text at right)
    text;
  Gc.full_major ();
  Printf.printf "%b %b %b\n" (!refused > 0) (!refused < !tried) (Marshal.from_bytes text 0 = value)
