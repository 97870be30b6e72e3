(* A constructor's result does not tell what its row hides, even through an abbreviation. *)
effect S 's = sig val get : unit -> 's end
type 'e job = unit -[S int | 'e]-> unit
type _ t = T : (unit -['e]-> unit) -> 'e job t
