(* There is one thread, so an atomic reference is a plain one. *)

type 'a t = { mutable current : 'a }

let make current = { current }
let make_contended current = { current }
let get cell = cell.current
let set cell next = cell.current <- next
let exchange cell next = let previous = cell.current in cell.current <- next; previous
let compare_and_set cell expected next = cell.current == expected && (cell.current <- next; true)
let fetch_and_add cell step = exchange cell (cell.current + step)
let incr cell = cell.current <- cell.current + 1
let decr cell = cell.current <- cell.current - 1
