type 'a t = { mutable current : 'a } [@@warning "-69"]

external get : 'a t -> 'a = "%atomic_load"
external exchange : 'a t -> 'a -> 'a = "%atomic_exchange"
external compare_and_set : 'a t -> 'a -> 'a -> bool = "%atomic_cas"
external fetch_and_add : int t -> int -> int = "%atomic_fetch_add"
external make_contended : 'a -> 'a t = "mlc_alloc_contended"

let make current = { current }
let set cell next = ignore (exchange cell next)
let incr cell = ignore (fetch_and_add cell 1)
let decr cell = ignore (fetch_and_add cell (-1))
