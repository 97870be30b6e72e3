open CamlinternalPrint

let rec emit write flush (target : Obj.t) pieces =
  match pieces with
  | [] -> ()
  | piece :: rest ->
    (match piece with
     | Data text | Hint (_, text) -> write text
     | Flushing -> flush ()
     | Call print -> ignore (print target)
     | Box inner -> write "@["; emit write flush target inner
     | Tag inner -> write "@{"; emit write flush target inner);
    emit write flush target rest

let rec texts earlier pieces =
  match pieces with
  | [] -> earlier
  | (Data text | Hint (_, text)) :: rest -> texts (text :: earlier) rest
  | Flushing :: rest -> texts earlier rest
  | Call print :: rest -> texts (Obj.obj (print (Obj.repr ())) :: earlier) rest
  | Box inner :: rest -> texts (texts ("@[" :: earlier) inner) rest
  | Tag inner :: rest -> texts (texts ("@{" :: earlier) inner) rest

let kfprintf finish channel format =
  let write text = output_string channel text and flush () = flush channel in
  collect (fun pieces -> emit write flush (Obj.repr channel) pieces; finish channel) format

let kbprintf finish buffer format =
  let write text = Buffer.add_string buffer text in
  collect (fun pieces -> emit write ignore (Obj.repr buffer) pieces; finish buffer) format

let ksprintf finish format = collect (fun pieces -> finish (String.concat "" (List.rev (texts [] pieces)))) format
let ikfprintf finish target format = discard (fun () -> finish target) format
let fprintf channel format = kfprintf ignore channel format
let printf format = fprintf stdout format
let eprintf format = fprintf stderr format
let bprintf buffer format = kbprintf ignore buffer format
let sprintf format = ksprintf (fun text -> text) format
let kprintf finish format = ksprintf finish format
let ifprintf target format = ikfprintf ignore target format
let ibprintf buffer format = ikfprintf ignore buffer format
let ikbprintf finish buffer format = ikfprintf finish buffer format
