type door = { colour : string; tall : int; wide : int }
type room = { depth : int; floor : int; height : int; width : int }

let rec door_total sum = function [] -> sum | r :: rest -> door_total ((sum + (r.wide * r.tall)) land 0xffffff) rest
let rec room_total sum = function [] -> sum | r :: rest -> room_total ((sum + (r.width * r.height)) land 0xffffff) rest

let () =
  let doors = ref (List.init 500 (fun i -> { wide = i; tall = 7; colour = "red" })) in
  let rooms = ref (List.init 500 (fun i -> { depth = 3; floor = i; height = i mod 9; width = 4 })) in
  let sum = ref 0 in
  for _ = 1 to 3000 do
    doors := List.map (fun r -> { r with wide = r.wide + 1 }) !doors;
    rooms := List.map (fun r -> { r with width = r.width + 1 }) !rooms;
    sum := room_total (door_total !sum !doors) !rooms
  done;
  Printf.printf "%d\n" !sum
