(* The methods of a class allow no checked effect. *)
effect Log = sig val log : string -> unit end
class c = object method m = log "m" end
