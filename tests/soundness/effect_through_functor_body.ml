effect E = sig val e : unit -> unit end
let f () =
  let module F () = struct let () = e () end in
  ()
