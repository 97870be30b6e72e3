open Prelude

class Named 'a = sig
  val name : 'a -> string
  val pair : 'a -> 'b -> string when Show 'b
  let pair a b = name a ^ "+" ^ show b
end

instance Named int = struct let name n = "int " ^ show n end

effect Tick = sig val tick : int -> int end

let largest items = List.fold_left max (List.hd items) items
let ints a b = a + b
let method_as_value = name
let operation_as_value = tick
let label r = r.label
let[@tail_mod_cons] rec repeat (n : int) x = if n = 0 then [] else show x :: repeat (n - 1) x
let noisy : 'a. 'a list when Num 'a = print_string "!"; [ of_int 1 ]

module Make (X : sig type t val it : t val text : t -> string end) = struct
  let unused = ()
  let both a = X.text X.it ^ " and " ^ pair a [ 1.5 ]
end
