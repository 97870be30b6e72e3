let checksum first last =
  let sum = ref 0 in
  for item = first to last do sum := (!sum * 31 + item) land 0xFFFFFF done;
  !sum

let () =
  let sieve = Array.make 100_000 true in
  let total = ref 0 in
  for round = 0 to 49 do
    let n = ref 2 in
    while !n * !n < 100_000 do
      let multiple = ref (!n * !n) in
      while !multiple < 100_000 do sieve.(!multiple) <- false; multiple := !multiple + !n done;
      incr n
    done;
    for n = 99_999 downto 2 do if sieve.(n) then incr total done;
    total := !total + checksum round 99_999
  done;
  Printf.printf "%d\n" !total
