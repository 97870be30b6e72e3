type 'a t = { mutable items : 'a list; mutable depth : int }

exception Empty

let create () = { items = []; depth = 0 }
let length stack = stack.depth
let is_empty stack = stack.depth = 0
let clear stack = stack.items <- []; stack.depth <- 0
let copy { items; depth } = { items; depth }
let push item stack = stack.items <- item :: stack.items; stack.depth <- stack.depth + 1

let pop stack =
  match stack.items with
  | [] -> raise Empty
  | item :: below -> stack.items <- below; stack.depth <- stack.depth - 1; item

let pop_opt stack = if is_empty stack then None else Some (pop stack)
let drop stack = ignore (pop stack)
let top stack = match stack.items with [] -> raise Empty | item :: _ -> item
let top_opt stack = match stack.items with [] -> None | item :: _ -> Some item
let iter f stack = List.iter f stack.items
let fold f acc stack = List.fold_left f acc stack.items
let to_seq stack = List.to_seq stack.items
let add_seq stack seq = Seq.iter (fun item -> push item stack) seq
let of_seq seq = let stack = create () in add_seq stack seq; stack
