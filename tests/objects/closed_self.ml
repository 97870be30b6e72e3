(* A subclass may add methods, so self cannot have a closed type. *)
let take (o : < m : int >) = o#m
class c = object (self) method m = take self end
