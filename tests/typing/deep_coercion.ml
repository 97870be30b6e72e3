(* A coercion with no source type opens rows two abbreviations deep, however many aliases lie between. *)
type +'a placed = { item : 'a }
type remark = [ `Writer of string | `Alarm of string ]
type piece = [ `Remark of remark | `Text ]
type pieces = piece placed list

let widen list = (list :> pieces)
let alarms : [ `Remark of [ `Alarm of string ] ] placed list = [ { item = `Remark (`Alarm "fire") } ]
let () = match widen alarms with [ { item = `Remark (`Alarm text) } ] -> print_endline text | _ -> ()
