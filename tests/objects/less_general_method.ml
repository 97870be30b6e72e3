(* A polymorphic method must be as general as its type. *)
let cell = ref None
let o = object method keep : 'a. 'a -> unit = fun x -> cell := Some x end
