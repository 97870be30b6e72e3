open Prelude
let render = Fun.id show
let one = render 1
let two = render "2"
