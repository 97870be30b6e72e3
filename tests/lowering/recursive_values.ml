(* [let rec] of things that are not functions, and recursive modules. *)
type node = { name : string; mutable next : node }
type stream = More of int * stream Lazy.t
type inline = Loop of { label : int; again : inline }
type wrapped = Wrapped of (int -> int) [@@unboxed]
type exn += Nested of exn

let rec ones = 1 :: twos and twos = 2 :: ones
let rec ring = { name = "a"; next = { name = "b"; next = ring } }
let rec forever = More (7, lazy forever)
let rec inline = Loop { label = 3; again = inline }
let rec table = [| (fun n -> if n = 0 then 0 else 1 + table.(1) (n - 1)); (fun n -> table.(0) n) |]
let rec nested = Nested nested

let rec counted =
  let calls = ref 0 in
  fun n -> incr calls; if n = 0 then !calls else counted (n - 1)

let rec wrapped = Wrapped (fun n -> let (Wrapped f) = wrapped in if n = 0 then 1 else 2 * f (n - 1))

let local seed =
  let rec size = seed * 2
  and pair = (size_of, items)
  and items = let tail = seed :: items in 0 :: tail
  and size_of () = size + List.nth (snd pair) 3 in
  fst pair ()

let () =
  let (More (_, lazy (More (n, _)))) = forever and (Loop { again = Loop { label; _ }; _ }) = inline in
  let (Wrapped power) = wrapped in
  Printf.printf "%d %s %d %d %d %d %d %d\n" (List.nth ones 5) ring.next.next.next.name n label (table.(0) 4)
    (counted 5) (power 5) (local 4);
  print_endline (match nested with Nested (Nested inner) when inner == nested -> "same" | _ -> "other")

module rec Tree : sig
  type t = Node of int * Forest.t
  val compare : t -> t -> int
  val total : t -> int
end = struct
  type t = Node of int * Forest.t
  let compare (Node (a, f)) (Node (b, g)) = if a <> b then Int.compare a b else Forest.compare f g
  let total (Node (n, forest)) = Forest.fold (fun tree sum -> sum + Tree.total tree) forest n
end

and Forest : (Set.S with type elt = Tree.t) = Set.Make (Tree)

let () =
  let leaf n = Tree.Node (n, Forest.empty) in
  print_int (Tree.total (Node (1, Forest.of_list [ leaf 2; leaf 3; leaf 2 ])));
  print_newline ()

module Early (X : sig end) = struct
  module rec A : sig val f : unit -> int val l : int Lazy.t end = struct
    let () = try ignore (B.g ()) with Undefined_recursive_module _ -> print_endline "undefined"
    let f () = B.g () + 1
    let l = lazy (B.g ())
  end
  and B : sig val g : unit -> int val h : unit -> int end = struct
    let g () = 41
    let h () = Lazy.force A.l
  end
end

module Applied = Early (struct end)

let () = Printf.printf "%d %d\n" (Applied.A.f ()) (Applied.B.h ())
