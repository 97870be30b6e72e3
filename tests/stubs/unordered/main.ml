(* A custom block's comparison says that it met a nan, and only `compare` then orders the two. *)
type number
external wrap : float -> number = "wrap"

let () =
  List.iter
    (fun (a, b) ->
      let a = wrap a and b = wrap b in
      Printf.printf "%b %b %b %b %d\n" (a = b) (a <> b) (a < b) ([ a ] >= [ b ]) (compare a b))
    [ (nan, nan); (nan, 1.); (1., nan); (1., 1.); (1., 2.) ]
