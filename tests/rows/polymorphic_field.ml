let get r = r.id
type t = { id : 'a. 'a -> 'a }
let f = get { id = (fun x -> x) }
