(* Rows: the same functions on anonymous records of two different types. *)
let area r = r.width * r.height
let widen r = { r with width = r.width + 1 }
let rec total sum = function [] -> sum | r :: rest -> total ((sum + area r) land 0xffffff) rest

let () =
  let doors = ref (List.init 500 (fun i -> { width = i; height = 7; colour = "red" })) in
  let rooms = ref (List.init 500 (fun i -> { depth = 3; floor = i; height = i mod 9; width = 4 })) in
  let sum = ref 0 in
  for _ = 1 to 3000 do
    doors := List.map widen !doors;
    rooms := List.map widen !rooms;
    sum := total (total !sum !doors) !rooms
  done;
  Printf.printf "%d\n" !sum
