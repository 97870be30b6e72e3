(* Young blocks reached only through old ones, of every size class, survive many collections. *)
type node = { id : int; mutable next : node option; payload : string; weights : float array }

let make id = { id; next = None; payload = String.make (id mod 700) 'x'; weights = Array.make (id mod 5000) (float id) }

let sum node = node.id + String.length node.payload + Array.fold_left (fun n w -> n + truncate w) 0 node.weights
let latest = ref (make 0)

let () =
  let table = Array.init 5000 (fun i -> make (i mod 40)) in
  for round = 1 to 12_000 do
    let node = make (if round mod 50 = 0 then round else round mod 60) in
    table.(round * 7 mod 5000).next <- Some node;
    if round mod 3 = 0 then table.(round * 11 mod 5000) <- node;
    if round mod 1000 = 0 then Array.blit (Array.init 100 make) 0 table (round / 4) 100;
    if round mod 1500 = 0 then Array.fill table 10 20 (make 33);
    if round mod 4000 = 0 then Gc.full_major ();
    latest := node
  done;
  let total node = sum node + match node.next with Some next -> sum next | None -> 0 in
  Printf.printf "%d %d\n" (Array.fold_left (fun n node -> n + total node) 0 table) (sum !latest)

(* Values stay whole in frames that are scanned once and then returned through. *)
let rec nest depth = if depth = 0 then [] else let here = (depth, string_of_int depth) in let rest = nest (depth - 1) in here :: rest

let () = Printf.printf "%d\n" (List.fold_left (fun n (d, s) -> n + d + String.length s) 0 (nest 10_000))

let[@inline never] fill weak kept =
  Weak.set weak 0 (Some kept);
  let dropped = Bytes.make 3 'd' in
  Weak.set weak 1 (Some dropped);
  Gc.finalise (fun bytes -> Printf.printf "finalised %s\n" (Bytes.to_string bytes)) dropped

let () =
  let weak = Weak.create 2 and kept = Bytes.make 3 'k' in
  fill weak kept;
  Gc.full_major ();
  Printf.printf "%b %b %s\n" (Weak.check weak 0) (Weak.check weak 1) (Bytes.to_string (Sys.opaque_identity kept))
