module Base = CamlinternalThread

type t = Base.cell

(* In C, so that no signal handler can raise while the mutex is free. False if the mark is not the holder's. *)
external sleep : t -> Mutex.t -> mark:int -> bool = "mlc_condition_wait"

let create () = Base.cell 0
let signal condition = Base.wake condition 1
let broadcast condition = Base.wake condition max_int

let wait condition mutex =
  let was_held =
    if Base.threads () then sleep condition mutex ~mark:(Base.mark ())
    else if Mutex.try_lock mutex then (Mutex.unlock mutex; false)
    else (Base.wait condition 0; true)
  in
  if not was_held then raise (Sys_error "Condition.wait: Operation not permitted")
