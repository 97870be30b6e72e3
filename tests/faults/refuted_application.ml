(* Two variables of higher kind may stand for one constructor. *)
let f : 'f 'g. (int 'f, int 'g) Type.eq option -> string = function None -> "none" | Some _ -> .
