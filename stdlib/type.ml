type (_, _) eq = Equal : ('a, 'a) eq

module Id = struct
  type 'a t = { number : int; witness : ('a -> 'a) option }

  external fresh_number : unit -> int = "caml_fresh_oo_id" [@@noalloc]
  external assume : ('a, 'a) eq -> ('b, 'c) eq = "%identity"

  let make () = { number = fresh_number (); witness = None }
  let uid id = id.number
  let provably_equal a b = if a.number = b.number then Some (assume Equal) else None
end
