(* `tests/suite/command_line.rs` also writes back what `mlc -i` prints of this. *)
open Prelude
let name r = r.name
let both r = (r.name, r.age + 1, r)
let older r = { r with age = r.age + 1 }
let bump r = r.hits <- r.hits + 1
let nested r = r.inner.value
let shown r = show r.name
let two a b = a.x = b.x
let ada = { name = "Ada"; mutable age = 3 }
let first rs = for r in rs with n = 0 do n + r.size done
let rec len r = match r.next with None -> 0 | Some r -> 1 + len r
let call r = r.f r.x
let ( .%{} ) r i = r.items.(i)
let fs = [ fun (r : { a : int }) -> r.a ]
let opt ?(r = { a = 1 }) () = r.a
type t = A of ({ a : int }) | B of { b : int } | C of { c : int } list | D of ({a:int} * int)
type u = ({ q : int })
type 'a w = 'a constraint 'a = { k : int; .. }
exception E of ({ z : int })
type _ g = G : ({ z : int }) -> int g
let tag r = `A r.v
let obj r = object method v = r.v end
module F (X : sig val v : { a : int } end) = struct let get r = r.a + X.v.a end
module List = struct type 'a ref = 'a Stdlib.ref let queue : int Queue.t = Queue.create () end
module Queue = struct let waiting = List.queue end
let waiting = Queue.waiting
external root : float -> float = "caml_sqrt_float" "sqrt" [@@unboxed] [@@noalloc]
let () = println (shown (older ada), first [ { size = 2 } ], opt (), root 4.)
