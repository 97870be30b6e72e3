(* A day of deliveries in a small town, simulated minute by minute.

   Each courier is a process that waits through an effect, and is called home by an exception at closing time. The
   records need no declarations, and the day's figures are added up as a monoid. *)
open Prelude

[@@@mlc.any_order]

(* The town: `#` is a building, `~` a slow street, `D` the depot, and each small letter a customer. *)

let plan =
  [|
    "a....#....~~~...b";
    ".###.#.##.###.##.";
    ".#c..~..#...#....";
    ".#.####.#.#.####.";
    "...#..D...#..~~d.";
    "##.#.####.###.##.";
    "e~~....#f.....#g#";
  |]

let main () =
  let orders = with_seed 2024 (fun () -> make_orders 24) in
  let reachable, lost = List.partition (fun order -> Option.is_some (route depot order.place)) orders in
  Printf.printf "%d orders, and %d for %s that no street reaches\n" (List.length reachable) (List.length lost)
    (show (fold_map (fun order -> Set.singleton order.customer) lost));
  let day = simulate ~verbose:true ~fleet:[ ("Ada", 1); ("Ben", 2) ] reachable in
  draw day.trodden;
  print_figures day;
  print_endline "\nfleet  delivered  late  mean wait";
  for size in range 1 5 do
    let fleet = for n = size downto 1 with fleet = [] do ("No. " ^ show n, 1) :: fleet done in
    let { figures; _ } = simulate ~verbose:false ~fleet reachable in
    let all = fold_map snd figures in
    Printf.printf "%5d  %9d  %4d  %9.1f\n" size all.delivered all.late (mean_wait all)
  done

(* Places *)

type place = Place of int * int

let square (Place (row, column)) =
  if row < 0 || row >= Array.length plan || column < 0 || column >= String.length plan.(row) then '#'
  else plan.(row).[column]

let places =
  let row_of row = fold_map (fun column -> [ Place (row, column) ]) (range 0 (String.length plan.(row))) in
  fold_map row_of (range 0 (Array.length plan))

let depot = List.find (fun place -> square place = 'D') places
let customers = List.filter (fun place -> square place >= 'a' && square place <= 'z') places
let minutes_to_cross place = if square place = '~' then 3 else 1

let neighbours (Place (row, column)) =
  let around = let+ down, right = [ (-1, 0); (0, -1); (0, 1); (1, 0) ] in Place (row + down, column + right) in
  List.filter (fun place -> square place <> '#') around

(* The quickest way, without its start. The frontier is a set, so its least member is the nearest. *)
let route start goal =
  let mutable frontier = Set.singleton (0, start, []) in
  let mutable settled = Set.empty in
  let mutable found = None in
  while not (Set.is_empty frontier) do
    let ((minutes, place, way) as nearest) = Set.min_elt frontier in
    frontier <- Set.remove nearest frontier;
    if Set.mem place settled then continue;
    if place = goal then begin found <- Some (List.rev way); break end;
    settled <- Set.add place settled;
    for next in neighbours place do
      frontier <- Set.add (minutes + minutes_to_cross next, next, next :: way) frontier
    done
  done;
  found

let draw trodden =
  print_newline ();
  for row in range 0 (Array.length plan) do
    let mark column =
      let place = Place (row, column) in
      if square place = '.' && Set.mem place trodden then "o" else String.make 1 (square place)
    in
    print_endline (fold_map mark (range 0 (String.length plan.(row))))
  done

(* Chance. The handler resumes at once, so it costs what a variable would. *)

effect Chance = sig val below : int -> int end

let with_seed seed body =
  let mutable state = seed in
  try body ()
  with effect below bound, resume ->
    state <- (state * 1103515245 + 12345) land 0x7FFFFFFF;
    resume ((state lsr 8) mod bound)

let pick items = List.nth items (below (List.length items))

let make_orders count =
  let orders, _ =
    for number = 1 to count with orders, placed = ([], 0) do
      let place = pick customers in
      let placed = placed + below 16 in
      let order = { number; place; customer = square place; placed; due = placed + 40 + below 30; mutable tries = 0 } in
      (order :: orders, placed)
    done
  in
  List.rev orders

(* Figures *)

type figures = { delivered : int; late : int; waited : int; longest : int; ridden : int }

instance Monoid figures = struct
  let neutral = { delivered = 0; late = 0; waited = 0; longest = 0; ridden = 0 }

  let ( <+> ) a b =
    {
      delivered = a.delivered + b.delivered;
      late = a.late + b.late;
      waited = a.waited + b.waited;
      longest = max a.longest b.longest;
      ridden = a.ridden + b.ridden;
    }
end

let mean_wait figures = if figures.delivered = 0 then 0. else of_int figures.waited / of_int figures.delivered

let delivery order minute =
  let waited = minute - order.placed in
  { neutral with delivered = 1; late = Bool.to_int (minute > order.due); waited; longest = waited }

class Row 'a = sig
  val cells : 'a -> string list
  val row : 'a -> string
  let row x = fold_map (Printf.sprintf "%11s") (cells x)
end

instance Row string = struct let cells text = [ text ] end
instance Row ('a list) when Row 'a = struct let cells items = fold_map cells items end
instance Row ('a * 'b) when Row 'a, Row 'b = struct let cells (a, b) = cells a <+> cells b end

instance Row figures = struct
  let cells figures = show <$> [ figures.delivered; figures.late; figures.longest; figures.ridden ]
end

let print_figures day =
  print_endline ("\n" ^ row [ "courier"; "delivered"; "late"; "longest"; "ridden" ]);
  for entry in day.figures do print_endline (row entry) done;
  print_endline (row ("all", fold_map snd day.figures));
  Printf.printf "left over: %s\n" (show (fmap (fun order -> order.number) day.left))

(* Time. A process that waits is put in the agenda, with the way to resume it and the way to call it off. *)

exception Closing_time

let closing = 240
let clock_face minute = Printf.sprintf "%02d:%02d" (9 + minute / 60) (minute mod 60)

effect Time = sig
  val now : unit -> int
  val wait : int -> unit
end

let run_until last processes =
  let clock = { mutable minute = 0; mutable entries = 0 } in
  let mutable agenda = Map.empty in
  for process in processes do
    try process () with
    | effect now (), resume -> resume clock.minute
    | effect wait minutes, resume, abort ->
        clock.entries <- clock.entries + 1;
        agenda <- Map.add (clock.minute + minutes, clock.entries) { resume; abort } agenda
  done;
  while not (Map.is_empty agenda) do
    let ((minute, _) as key), waiting = Map.min_binding agenda in
    agenda <- Map.remove key agenda;
    clock.minute <- min minute last;
    if minute > last then waiting.abort Closing_time else waiting.resume ()
  done

(* The day *)

effect Diary = sig
  val remark : string -> unit
  val credit : string * figures -> unit
  val visit : place -> unit
end

let tell someone text = remark (Printf.sprintf "%s %s %s" (clock_face (now ())) someone.name text)
let describe order = Printf.sprintf "order %d for %c" order.number order.customer

let simulate ~verbose ~fleet orders =
  let day = { mutable figures = Map.empty; mutable trodden = Set.empty; mutable left = [] } in
  let shelf = Queue.create () in
  let shift (name, pace) () = courier { name; pace; mutable at = depot; mutable load = None } shelf in
  (try
     with_seed 7 (fun () -> run_until closing ((fun () -> office orders shelf) :: List.map shift fleet))
   with
  | effect remark line, resume -> if verbose then print_endline line; resume ()
  | effect credit (name, figures), resume -> day.figures <- day.figures <+> Map.singleton name figures; resume ()
  | effect visit place, resume -> day.trodden <- Set.add place day.trodden; resume ());
  day.left <- to_list shelf;
  day

(* Puts a copy of each order on the shelf when it is placed, so that the same orders can serve for another day. *)
let office orders shelf =
  try
    for order in orders do
      wait (order.placed - now ());
      Queue.push { order with tries = 0 } shelf
    done
  with Closing_time -> ()

let courier self shelf =
  try
    while true do
      self.load <- Queue.take_opt shelf;
      match self.load with
      | None -> wait 1
      | Some order ->
          ride self order.place;
          knock self order;
          ride self depot;
          shelve self shelf
    done
  with Closing_time ->
    tell self (match self.load with Some order -> "turns back with " ^ describe order | None -> "goes home");
    shelve self shelf

let shelve self shelf =
  for order in self.load do Queue.push order shelf done;
  self.load <- None

let ride self goal =
  for place in Option.get (route self.at goal) do
    wait (self.pace * minutes_to_cross place);
    self.at <- place;
    visit place;
    credit (self.name, { neutral with ridden = 1 })
  done

(* One customer in five is out. After a second try the parcel is left at the door. *)
let knock self order =
  order.tries <- order.tries + 1;
  wait 2;
  if below 5 = 0 && order.tries < 2 then tell self ("finds nobody in for " ^ describe order)
  else begin
    let figures = delivery order (now ()) in
    tell self ("delivers " ^ describe order ^ if figures.late > 0 then ", late" else "");
    credit (self.name, figures);
    self.load <- None
  end

let () = main ()
