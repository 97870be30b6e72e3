(* The cell is 0 when the lock is free. Otherwise it is the holder's mark, plus 1 if another thread may be waiting. *)

module Base = CamlinternalThread

type t = Base.cell

external lock_slowly : t -> mark:int -> unit = "mlc_mutex_lock"

let create () = Base.cell 0
let[@inline] mark () = Base.mark ()
let is_held mutex = Base.load mutex lor 1 = mark () + 1
let[@inline] try_lock mutex = Base.compare_and_set mutex 0 (mark ())

let[@inline never] contend mutex =
  if is_held mutex then raise (Sys_error "Mutex.lock: Resource deadlock avoided");
  if Base.threads () then lock_slowly mutex ~mark:(mark ())

let[@inline never] hand_over mutex =
  if Base.compare_and_set mutex (mark () + 1) 0 then Base.wake mutex 1
  else raise (Sys_error "Mutex.unlock: Operation not permitted")

let[@inline] lock mutex = if not (try_lock mutex) then contend mutex
let[@inline] unlock mutex = if not (Base.compare_and_set mutex (mark ()) 0) then hand_over mutex

let protect mutex work =
  lock mutex;
  match work () with
  | result -> unlock mutex; result
  | exception failure -> unlock mutex; raise failure
