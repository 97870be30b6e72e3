(* An unknown method is not polymorphic. *)
let get o = o#id
let f (o : < id : 'a. 'a -> 'a >) = get o
