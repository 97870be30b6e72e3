(* OCaml refuses this, since the types differ from those of [Atomic]. *)
module Cell : module type of Atomic = struct
  type 'a t = { mutable held : 'a }

  let make held = { held }
  let make_contended = make
  let get cell = cell.held
  let set cell value = cell.held <- value
  let exchange cell value = let old = get cell in set cell value; old
  let compare_and_set cell old value = get cell == old && (set cell value; true)
  let fetch_and_add cell n = exchange cell (get cell + n)
  let incr cell = set cell (get cell + 1)
  let decr cell = set cell (get cell - 1)
end

let () = print_int (Cell.get (Cell.make 7))
