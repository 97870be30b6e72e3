module Base = CamlinternalThread

type t = Base.t

exception Exit

external give_way : unit -> unit = "mlc_thread_yield"
external next_of : int list -> int = "mlc_unix_wait_signal"

let self () = Base.self ()
let id (thread : t) = thread.number
let join thread = Base.join thread
let exit () = raise Exit
let yield () = (if Base.threads () then give_way ()); Sys.poll_actions ()
let delay seconds = Unix.sleepf seconds
let select reads writes others seconds = Unix.select reads writes others seconds
let wait_timed_read file seconds = match select [ file ] [] [] seconds with [], _, _ -> false | _ -> true
let wait_timed_write file seconds = match select [] [ file ] [] seconds with _, [], _ -> false | _ -> true
let wait_pid process = Unix.waitpid [] process
let sigmask command signals = Unix.sigprocmask command signals
let wait_signal signals = next_of signals

let report opening error trace =
  let thread = "Thread " ^ string_of_int (id (self ())) in
  prerr_string (thread ^ opening ^ Printexc.to_string error ^ "\n" ^ CamlinternalTrace.text trace);
  flush stderr

let killed = " killed on uncaught exception "
let default_uncaught_exception_handler error = report killed error (CamlinternalTrace.latest ())
let handler = ref default_uncaught_exception_handler
let set_uncaught_exception_handler handle = handler := handle

let run work argument =
  try ignore (work argument) with
  | Exit -> ()
  | error -> (
    let trace = CamlinternalTrace.latest () in
    try !handler error with
    | Exit -> ()
    | second ->
      let second_trace = CamlinternalTrace.latest () in
      report killed error trace;
      report " uncaught exception handler raised " second second_trace)

let create work argument =
  match Base.start (self ()).domain (fun () -> run work argument) with
  | Ok thread -> thread
  | Error reason -> raise (Sys_error ("Thread.create: " ^ reason))
