(* Finalisers, ephemerons, signals and formatters in domains other than the first, and running out of them. *)
let run work = Domain.join (Domain.spawn work)
let[@inline never] watch action = Gc.finalise action (Sys.opaque_identity (ref 0))

let finalisers () =
  let ran_in = Atomic.make None and watched = Semaphore.Binary.make false and collected = Semaphore.Binary.make false in
  let owner =
    Domain.spawn (fun () ->
        watch (fun _ -> Atomic.set ran_in (Some (Domain.self ())));
        Semaphore.Binary.release watched;
        Semaphore.Binary.acquire collected;
        Gc.full_major ())
  in
  Semaphore.Binary.acquire watched;
  Gc.full_major ();
  Semaphore.Binary.release collected;
  Domain.join owner;
  Printf.printf "finalised by its own domain %b\n" (Atomic.get ran_in = Some (Domain.get_id owner));
  let orphans = Atomic.make 0 in
  run (fun () -> watch (fun _ -> Atomic.incr orphans));
  Gc.full_major ();
  Printf.printf "orphans finalised %d\n" (Atomic.get orphans)

let ephemerons () =
  let key = Sys.opaque_identity (ref 1) in
  let kept = run (fun () -> Ephemeron.K1.make key (string_of_int 12)) and weak = Weak.create 1 in
  run (fun () -> Weak.set weak 0 (Some (Sys.opaque_identity (ref 2))));
  run Gc.full_major;
  Printf.printf "kept %s, dropped %b\n" (Option.get (Ephemeron.K1.query kept key)) (not (Weak.check weak 0))

let signals () =
  let handled = Atomic.make false in
  Sys.set_signal Sys.sigusr1 (Signal_handle (fun _ -> Atomic.set handled true));
  run (fun () -> Unix.kill (Unix.getpid ()) Sys.sigusr1; while not (Atomic.get handled) do () done);
  print_endline "a signal is handled while the first domain waits"

let formatters () =
  let pieces = Atomic.make [] in
  let rec add piece = let all = Atomic.get pieces in if not (Atomic.compare_and_set pieces all (piece :: all)) then add piece in
  let key = Format.make_synchronized_formatter (fun text start count -> add (String.sub text start count)) ignore in
  let write id () = for _ = 1 to 200 do Format.fprintf (Domain.DLS.get key) "@[%d@ and@ %d@]@?" id id done in
  List.iter Domain.join (List.init 3 (fun id -> Domain.spawn (write id)));
  print_endline (String.concat ", " (List.sort_uniq compare (Atomic.get pieces)));
  run (fun () -> Format.printf "@[flushed when the domain ends@\n")

let limit () =
  let gate = Semaphore.Counting.make 0 in
  let rec fill all =
    match Domain.spawn (fun () -> Semaphore.Counting.acquire gate) with
    | one -> fill (one :: all)
    | exception Failure reason -> Printf.printf "%s after %d\n" reason (List.length all); all
  in
  let all = fill [] in
  List.iter (fun _ -> Semaphore.Counting.release gate) all;
  List.iter Domain.join all;
  print_endline (run (fun () -> "then there is room again"))

let () = finalisers (); ephemerons (); signals (); formatters (); limit ()
