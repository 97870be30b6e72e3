let cell : 'r 'b. ({ a : int; .. } as 'r) -> 'b list ref =
  let cell = ref [] in fun _ -> cell
