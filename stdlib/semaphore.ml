module Base = CamlinternalThread

let rec try_acquire cell =
  let count = Base.load cell in
  count > 0 && (Base.compare_and_set cell count (count - 1) || try_acquire cell)

let acquire cell = while not (try_acquire cell) do Base.wait cell 0 done

module Counting = struct
  type t = Base.cell

  let make count = if count < 0 then invalid_arg "Semaphore.Counting.init: wrong initial value" else Base.cell count
  let get_value cell = Base.load cell
  let try_acquire = try_acquire
  let acquire = acquire

  let rec release cell =
    let count = Base.load cell in
    if count = max_int then raise (Sys_error "Semaphore.Counting.release: overflow");
    if Base.compare_and_set cell count (count + 1) then Base.wake cell 1 else release cell
end

module Binary = struct
  type t = Base.cell

  external exchange : t -> int -> int = "%atomic_exchange"

  let make is_free = Base.cell (if is_free then 1 else 0)
  let try_acquire = try_acquire
  let acquire = acquire
  let release cell = if exchange cell 1 = 0 then Base.wake cell 1
end
