(* A stub hashes with the runtime's MD5, in parts of any size. *)
external digest_in_parts : string -> int -> Digest.t = "digest_in_parts"

let () =
  let texts = List.init 200 (fun length -> String.init length (fun at -> Char.chr (at * 7 land 255))) in
  List.iter
    (fun size ->
      let digests = List.map (fun text -> digest_in_parts text size) texts in
      Printf.printf "%b %s\n" (digests = List.map Digest.string texts) (Digest.to_hex (Digest.string (String.concat "" digests))))
    [ 1; 7; 63; 64; 65; 150 ]
