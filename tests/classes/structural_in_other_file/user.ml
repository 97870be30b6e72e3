open Prelude

let text = show Shape.T
