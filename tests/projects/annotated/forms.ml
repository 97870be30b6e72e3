(* What a typed tree holds in another form than was written. *)
module Colour = struct
  type t = Red | Green of int
  type point = { x : int; y : int }
end

type open_tags = private [> `A ]
type a_or_b = [ `A | `B ]
type _ term = Int : int -> int term | Pair : 'a term * 'b term -> ('a * 'b) term
type _ Effect.t += Ask : int Effect.t
type holder = { apply : 'a. 'a -> 'a }

module type Shown = sig
  type t

  val value : t
  val show : t -> string
end

let rec eval : type a. a term -> a = function Int n -> n | Pair (a, b) -> (eval a, eval b)
let rec depth : 'a. 'a term -> int = fun (type a) (term : a term) -> match term with Int _ -> 0 | Pair (a, _) -> 1 + depth a
let shade = function Colour.(Green n) -> n | Colour.(Red) -> 0
let ( let+ ) value next = next value
let ( and+ ) first second = (first, second)
let digits = let+ a = 1 and+ b = 2 and+ c = 3 in (100 * a) + (10 * b) + c
let asked = match Effect.perform Ask + 1 with n -> n | effect Ask, k -> Effect.Deep.continue k 41
let scaled ?(by = 2) ~offset n = (by * n) + offset
let shifted = List.map (scaled ~offset:1) [ 1; 2 ]
let later = scaled 5
let shown (module Item : Shown) = Item.show Item.value
let packed = (module struct type t = int let value = 7 let show = string_of_int end : Shown)
let widened = (`A : [ `A ] :> [ `A | `B ])
let kind = function #a_or_b -> "known" | _ -> "other"
let line : (int -> string -> string, unit, string) format = "%3d|@[<2>%-4s@]|"
let failure = try assert false with Assert_failure (_, line, column) -> (line, column)

class type named = object
  method name : string
end

class virtual ['a] counter ?(step = 2) (start : int) =
  let first = start + 1 in
  object (self : 'self)
    val mutable count = first
    method virtual label : 'a
    method bump = count <- count + step; self#count
    method private count = count
    method fork : 'self = {< count = 0 >}
    method pick : 'b. 'b list -> 'b = List.hd
    initializer ignore self#bump
  end

class loud ~by =
  object (_)
    inherit [string] counter ~step:by 10 as quiet
    method label = "loud"
    method name = "named"
    method! bump = 100 + quiet#bump
  end

let name_of (thing : #named) = thing#name
let anonymous = object (me) method twice n = me#once (me#once n) method once n = n + 1 end

let report () =
  let thing = new loud ~by:3 in
  Printf.printf "%d %s %s %c %d\n" thing#fork#bump thing#label (name_of (thing :> named)) (thing#pick [ 'x' ]) (anonymous#twice thing#bump);
  let { apply } = { apply = Fun.id } and (a, b) = eval (Pair (Int 1, Int 2)) in
  Printf.printf "%d %d %d %d\n" (apply a) b (depth (Pair (Int 1, Int 2))) (shade (Green 5));
  Format.printf "@[<v>%d@,%d@,%a@]@." digits asked (Format.pp_print_list Format.pp_print_int) shifted;
  Printf.printf "%d %s %s %s %d:%d\n" (later ~offset:3) (shown packed) (kind widened) (Printf.sprintf line 4 "ab")
    (fst failure) (snd failure)
