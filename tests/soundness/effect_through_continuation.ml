effect A = sig val a : unit -> unit end
effect B = sig val b : unit -> unit end
let saved = ref (fun () -> ())
let inner () = try a (); b () with effect a (), k -> saved := k
let () = try inner () with effect b (), k -> k ()
let () = !saved ()
