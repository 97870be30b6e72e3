(* No variable stands for the argument that a constructor lacks. *)
type 'f tag = Tag
type ('a, 'f) app = App of 'a 'f
let tag_of (_ : ('a, 'f) app) : 'f tag = Tag
let first : ('a, int) result tag -> 'a tag = fun Tag -> Tag
let _ = first (tag_of (App (Error 1)))
