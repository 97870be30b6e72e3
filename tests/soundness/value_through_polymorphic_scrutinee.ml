type 'a iso = Iso : ('a -> 'b) * ('b -> 'a) -> 'a iso
let same = Iso (Fun.id, Fun.id)
let cast : 'a 'b. 'a -> 'b = fun x -> match same with Iso (f, g) -> g (f x)
