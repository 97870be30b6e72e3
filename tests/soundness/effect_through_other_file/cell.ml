let cell = ref (fun () -> ())
let run () = !cell ()
