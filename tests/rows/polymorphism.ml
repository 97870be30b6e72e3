(* Open records in patterns, aliases, local functions, recursive types, and over each layout of record. *)
let sum { x; y; _ } = x +. y
let also = sum
let rec last r = match r.next with Some r -> last r | None -> r.value

let twice r =
  let get r = r.x in
  get r +. get { x = 0.5 }

let bump r = r.count <- r.count + 1

type flat = { y : float; x : float }
type single = { x : float } [@@unboxed]
type 'a chain = { value : 'a; next : 'a chain option }
type counter = { name : string; mutable count : int }
type pair = { left : int; right : int }
type swapped = { right : int; left : int }

module M : sig val left : { left : 'a; .. } -> 'a end = struct
  let left (r : { left : 'a; .. }) = r.left
end

let () =
  let flat : flat = { x = 1.; y = 2. } and counter = { name = ""; count = 1 } in
  Printf.printf "%g %g %g\n" (sum flat) (also ({ x = 3.; y = 4.; z = () } : { x : float; y : float; z : unit })) (also flat);
  Printf.printf "%g %g\n" (twice flat) (twice { x = 2. });
  print_endline (last { value = "a"; next = Some { value = "b"; next = None } });
  bump counter;
  Printf.printf "%d %d %d\n" counter.count (M.left ({ left = 1; right = 2 } : pair)) (M.left { left = 3; right = 4 })
