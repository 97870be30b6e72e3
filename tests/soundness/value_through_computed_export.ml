open Prelude
module M : sig val cell : int -> 'b list ref end = struct
  let cell : 'a 'b. 'a -> 'b list ref when Show 'a = let cell = ref [] in fun _ -> cell
end
