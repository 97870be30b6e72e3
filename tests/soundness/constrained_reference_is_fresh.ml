(* A constrained value is evaluated at each use, so each use has its own reference. *)
open Prelude

let cell : 'a. 'a list ref when Show 'a = ref []
let () = cell := [ 1 ]
let () = println (!cell : string list)
