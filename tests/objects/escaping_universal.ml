(* The variable of a polymorphic method cannot leave it. *)
let f (o : < m : 'a. 'a -> 'b >) = (o : < m : 'a. 'a -> 'a >)
