(* Boxed integers: a CRC on Int32, a hash and a generator on Int64, over byte buffers. *)

let crc_table =
  Array.init 256 (fun byte ->
      let crc = ref (Int32.of_int byte) in
      for _ = 1 to 8 do
        let shifted = Int32.shift_right_logical !crc 1 in
        crc := if Int32.logand !crc 1l = 1l then Int32.logxor shifted 0xedb88320l else shifted
      done;
      !crc)

let crc data =
  let step crc c =
    let index = (Int32.to_int crc lxor Char.code c) land 255 in
    Int32.logxor crc_table.(index) (Int32.shift_right_logical crc 8)
  in
  Int32.lognot (Bytes.fold_left step (-1l) data)

let fnv data =
  let rec from i sum =
    if i = Bytes.length data then sum
    else from (i + 1) Int64.(mul (logxor sum (of_int (Bytes.get_uint8 data i))) 0x100000001b3L)
  in
  from 0 0xcbf29ce484222325L

let scramble z =
  let fold z count factor = Int64.(mul (logxor z (shift_right_logical z count)) factor) in
  fold (fold (fold z 30 0xbf58476d1ce4e5b9L) 27 0x94d049bb133111ebL) 31 1L

let fill data seed =
  let state = ref seed in
  for i = 0 to (Bytes.length data / 8) - 1 do
    state := Int64.add !state 0x9e3779b97f4a7c15L;
    Bytes.set_int64_le data (8 * i) (scramble !state)
  done

let () =
  let data = Bytes.create 65536 in
  let rec rounds n seed sum =
    if n = 0 then (seed, sum)
    else begin
      fill data seed;
      rounds (n - 1) (fnv data) (Int32.add sum (crc data))
    end
  in
  let seed, sum = rounds 1500 1L 0l in
  Printf.printf "hash %Lx\nsum of checksums %lx\n" seed sum
