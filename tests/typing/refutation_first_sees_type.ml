(* A refutation is the first to look at a declaration of another module, which must stay whole afterwards. *)
module Pattern : sig
  type 'i open_part = Hole : int -> [ `open_ ] open_part
  type 'i t = Leaf | Part of 'i open_part
end = struct
  type 'i open_part = Hole : int -> [ `open_ ] open_part
  type 'i t = Leaf | Part of 'i open_part
end

module Use (P : module type of Pattern) = struct
  let closed (pattern : [ `closed ] P.t) = match pattern with Part _ -> . | Leaf -> 0
  let number (type a) (part : a P.open_part) = match part with Hole number -> number
end

module Used = Use (Pattern)

let () = print_int (Used.closed Leaf + Used.number (Hole 7))
