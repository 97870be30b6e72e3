(* A cast of a call in tail position leaves it a tail call, as extracted programs need. *)
let rec even n : Obj.t = if n = 0 then Obj.repr true else Obj.magic (odd (n - 1))
and odd n : bool = if n = 0 then false else Obj.magic (even (n - 1))
let () = Printf.printf "%b\n" (Obj.obj (even 200_000_000))
