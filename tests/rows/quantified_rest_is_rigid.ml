let f : 'r. ({ a : int; .. } as 'r) -> int = fun r ->
  r.b
