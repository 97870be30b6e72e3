type 'a link = End | Link of { item : 'a; mutable after : 'a link }
type 'a t = { mutable count : int; mutable front : 'a link; mutable back : 'a link }

exception Empty

let create () = { count = 0; front = End; back = End }
let length queue = queue.count
let is_empty queue = queue.count = 0
let clear queue = queue.front <- End; queue.back <- End; queue.count <- 0

let[@inline] attach queue first last count =
  (match queue.back with End -> queue.front <- first | Link link -> link.after <- first);
  queue.back <- last;
  queue.count <- queue.count + count

let add item queue = let link = Link { item; after = End } in attach queue link link 1
let push item queue = add item queue

let take queue =
  match queue.front with
  | End -> raise Empty
  | Link { item; after } ->
    queue.front <- after;
    queue.count <- queue.count - 1;
    if after == End then queue.back <- End;
    item

let pop queue = take queue
let drop queue = ignore (take queue)
let take_opt queue = if is_empty queue then None else Some (take queue)
let peek queue = match queue.front with End -> raise Empty | Link link -> link.item
let top queue = peek queue
let peek_opt queue = match queue.front with End -> None | Link link -> Some link.item
let rec fold_links f acc links = match links with End -> acc | Link { item; after } -> fold_links f (f acc item) after
let fold f acc queue = fold_links f acc queue.front
let iter f queue = fold (fun () item -> f item) () queue
let copy queue = let twin = create () in iter (fun item -> add item twin) queue; twin

let transfer source target =
  if source.count > 0 then begin
    attach target source.front source.back source.count;
    clear source
  end

let rec seq_of_links links () =
  match links with End -> Seq.Nil | Link { item; after } -> Seq.Cons (item, seq_of_links after)

let to_seq queue = seq_of_links queue.front
let add_seq queue seq = Seq.iter (fun item -> add item queue) seq
let of_seq seq = let queue = create () in add_seq queue seq; queue
