open Prelude
type any = Any : 'a -> any
let text (Any x) = show x
