(* `tests/suite/command_line.rs` also writes back what `mlc -i` prints of this. *)
open Prelude
effect State 's = sig val get : unit -> 's val put : 's -> unit end
effect Log = sig val log : string -> unit end
let with_state i body = let c = ref i in match body () with r -> (r, !c) | effect get (), k -> k !c | effect put v, k -> c := v; k ()
let twice f x = log "a"; f (f x)
let quiet f = try f () with effect log _, k -> k ()
let map f l = List.map f l
let compose f g x = g (f x)
let incr () = put (get () + 1)
let inner r = quiet r.run
type ('a, 'e) job = unit -['e]-> 'a
type 'e step = Done | Next of (unit -['e]-> 'e step)
let start body = match body () with () -> Done | effect log _, k -> Next k
let later : (int, _) job = fun () -> log "x"; 1
let next = Next (fun () -> log "x"; Done)
let done_ = Next (fun () -> Done)
let pure_ (f : unit -[]-> int) = f ()
let stored = ref (fun () -> log "x")
let each c f = for x in c do f x done
class Sized 'a 'b when Show 'a, 'a -> 'b = sig val size : 'a -> 'b val ( +++ ) : 'a -> 'c -> string when Show 'c let ( +++ ) a b = show a ^ show b end
class Tr 'f = sig val tr : ('a -['e]-> 'b) -> 'a 'f -['e]-> 'b 'f end
let over = fmap
let m x = let* a = x in pure (a + 1)
let e = fmap succ (Either.Right 1 : (string, _) Either.t)
type ('a, 'f) box = Box of 'a 'f
let b = Box [ 1 ]
let c : (int, (string, _) Either.t) box = Box (Right 1)
let d () = Box (Ok 1)
let z : 'a when Num 'a = of_int 0
let s = Set.of_list [ 1 ] and r = range 1 2 and mp = Map.singleton 1 2
let tv x = traverse Option.some x
let pr x = show (x, [ x ])
let vr x = show (`A x)
module M = struct class K 'a = sig val k : 'a -> int end effect E = sig val e : unit -> unit end let f x = e (); k x end
let g x = M.f x
class Show 'a = sig val own : 'a -> int end
let both x = (own x, Prelude.show x)
let stated : (int, [Log, State int]) job = fun () -> log "x"; get ()
let calm : (int, []) job = fun () -> 2
let () = println (with_state 1 (fun () -> quiet stated + calm ()))
