open Prelude
let cell : 'a 'b. 'a -> 'b list ref when Show 'a = let cell = ref [] in fun _ -> cell
let shared : int -> _ = cell
let () = shared 0 := [ 1 ]
let () = shared 0 := [ "a" ]
