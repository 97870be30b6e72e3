open Prelude
let render = show
let one = render 1
let two = render "2"
