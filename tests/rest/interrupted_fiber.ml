(* A finaliser interrupts a fiber. It may use handlers of its own, but its effects never reach the fiber's. *)
type _ Effect.t += Ask : int Effect.t

let seen = ref []
let answer (n : int) body = try body () with effect Ask, k -> Effect.Deep.continue k n

let finaliser () =
  let own = answer 2 (fun () -> Gc.minor (); Effect.perform Ask) in
  seen := [ own; (try Effect.perform Ask with Effect.Unhandled _ -> 0) ]

let[@inline never] arm () = Gc.finalise_last finaliser (Sys.opaque_identity (ref 0))

let () =
  let total =
    answer 1 (fun () ->
        let kept = List.init 5 string_of_int and window = Array.make 10_000 [] and i = ref 0 in
        arm ();
        while !seen = [] do incr i; window.(!i mod 10_000) <- List.init 10 Fun.id done;
        Effect.perform Ask + String.length (String.concat "" kept))
  in
  Printf.printf "%d %s\n" total (String.concat " " (List.map string_of_int !seen))
