open Prelude
type button = { caption : string; on_click : unit -> unit }
let () = println [ Some { caption = "ok"; on_click = ignore } ]
