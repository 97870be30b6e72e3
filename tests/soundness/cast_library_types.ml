(* Other libraries reach into the types of OCaml's by casts, and count on its layouts. *)
type ('k, 'v) bucket = Empty | Cons of 'k * 'v * ('k, 'v) bucket
type ('k, 'v) table = { size : int; data : ('k, 'v) bucket array; seed : int; initial : int }

external inside : ('k, 'v) Hashtbl.t -> ('k, 'v) table = "%identity"
external outside : ('k, 'v) table -> ('k, 'v) Hashtbl.t = "%identity"

let map f table =
  let rec bucket = function Empty -> Empty | Cons (key, data, rest) -> Cons (key, f data, bucket rest) in
  outside { (inside table) with data = Array.map bucket (inside table).data }

let () =
  let table = map string_of_int (Hashtbl.of_seq (Seq.init 100 (fun n -> (n, n * n)))) in
  for n = 100 to 999 do Hashtbl.replace table n "late" done;
  Printf.printf "%s %d\n" (Hashtbl.find table 77) (List.length (List.filter (Hashtbl.mem table) (List.init 2000 Fun.id)))
