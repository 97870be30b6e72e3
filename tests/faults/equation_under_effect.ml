(* Rows that hide an effect may be equal though their tails are not. *)
effect S 's = sig val get : unit -> 's end
type packed = P : (unit -[S int | 'a]-> unit, unit -[S int | 'b]-> unit) Type.eq * (unit -['a]-> unit) * ((unit -['b]-> unit) * int -> unit) -> packed
let run (P (Type.Equal, job, runner)) = runner (job, 0)
