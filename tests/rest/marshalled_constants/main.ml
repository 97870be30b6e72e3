(* Equal constants are one value within a unit, wherever they stand, and two in two units. *)
let own () = "word"
let show value = Printf.printf "%S\n" (Marshal.to_string value [])

let () =
  show (Names.top, Names.inner (), Names.wrapped ());
  show (own (), Names.inner (), "word")
