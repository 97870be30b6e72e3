module Shout (Text : sig val uppercase_ascii : string -> string end) = struct let it = Text.uppercase_ascii end
module Loud = Shout (Names.Inner.Text)
module Lines = Names.Inner.Queue

let () = Printf.printf "%s %d\n" (Loud.it (Tools.twice "ab")) (Tools.count ())
let () = try Lines.pop (Lines.create ()) with Names.Inner.Queue.Empty -> print_endline "empty"
let () = match[@warning "-11"] () with () -> () | _ -> incr Unused.value
