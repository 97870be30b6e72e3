(* Of two types in one group, the first owns a shared name where they are declared, and the last through a signature. *)
module M = struct
  type first = Same | Other and last = Another | Same
  type near = { size : int; name : string } and far = { name : string; size : int }

  let constructor = Same
  let record = { size = 1; name = "" }
end

module Included = struct
  include M

  let constructor = Same
end

let qualified = M.Same
let opened = M.(Same)
let record = { M.size = 1; name = "" }
let number (constant : 'a) : int = Obj.magic constant

let () =
  ignore (M.record : M.near);
  ignore (record : M.far);
  Printf.printf "%d %d %d %d\n" (number M.constructor) (number Included.constructor) (number qualified) (number opened)
