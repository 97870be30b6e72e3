type t = { mutable is_held : bool }

let create () = { is_held = false }
let try_lock mutex = (not mutex.is_held) && (mutex.is_held <- true; true)
let lock mutex = if not (try_lock mutex) then raise (Sys_error "Mutex.lock: Resource deadlock avoided")

let unlock mutex =
  if mutex.is_held then mutex.is_held <- false else raise (Sys_error "Mutex.unlock: Operation not permitted")

let protect mutex work =
  lock mutex;
  match work () with
  | result -> unlock mutex; result
  | exception failure -> unlock mutex; raise failure
