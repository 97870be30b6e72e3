module M : sig val f : { a : int; .. } -> int end = struct
  let f r = r.a + r.b
end
