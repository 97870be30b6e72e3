(* A stack overflow in a domain or a thread is an exception there, and a child process keeps only the forking thread. *)
let rec depth n = 1 + depth (Sys.opaque_identity n)

let () =
  let gate = Semaphore.Binary.make false in
  let waiter = Thread.create Semaphore.Binary.acquire gate in
  Thread.yield ();
  (match Unix.fork () with
  | 0 -> Gc.full_major (); Thread.join (Thread.create print_endline "a thread of the child"); exit 0
  | child -> ignore (Unix.waitpid [] child));
  Semaphore.Binary.release gate;
  Thread.join waiter;
  (try print_int (Domain.join (Domain.spawn (fun () -> depth 0))) with Stack_overflow -> print_endline "overflow");
  try ignore (Unix.fork ()) with Failure reason -> print_endline reason
