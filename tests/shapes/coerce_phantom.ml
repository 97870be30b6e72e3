(* A coercion that changes an unused type argument says nothing of a polymorphic function's own type. *)
type 'a tag = { label : string }
let[@inline never] count (tag : 'a tag) (x : 'a) (all : 'a list) =
  Printf.printf "%s %d\n" tag.label (List.length (List.sort_uniq compare (x :: all)))
let () =
  let f = (count : string tag -> string -> string list -> unit :> int tag -> string -> string list -> unit) in
  f { label = "phantom" } (string_of_int 1) [ string_of_int 1; string_of_int 2 ];
  let g = (count : int list tag -> int list -> int list list -> unit :> float tag -> int list -> int list list -> unit) in
  g { label = "floats" } (List.init 2 succ) [ List.init 2 succ; [] ]
