(* A C function of 45 mixed arguments gets them all on a fiber, at any depth. *)
external weigh :
  int32 -> float -> int64 -> int32 -> float -> int64 -> int32 -> float -> int64 ->
  int32 -> float -> int64 -> int32 -> float -> int64 -> int32 -> float -> int64 ->
  int32 -> float -> int64 -> int32 -> float -> int64 -> int32 -> float -> int64 ->
  int32 -> float -> int64 -> int32 -> float -> int64 -> int32 -> float -> int64 ->
  int32 -> float -> int64 -> int32 -> float -> int64 -> int32 -> float -> int64 -> float
  = "unused" "weigh" [@@unboxed] [@@noalloc]

type _ Effect.t += Pause : unit Effect.t

let rec deep n =
  if n > 0 then 0. +. deep (n - 1)
  else
    weigh (-20l) (-19.) (-18L) (-17l) (-16.) (-15L) (-14l) (-13.) (-12L)
      (-11l) (-10.) (-9L) (-8l) (-7.) (-6L) (-5l) (-4.) (-3L)
      (-2l) (-1.) (0L) (1l) (2.) (3L) (4l) (5.) (6L)
      (7l) (8.) (9L) (10l) (11.) (12L) (13l) (14.) (15L)
      (16l) (17.) (18L) (19l) (20.) (21L) (22l) (23.) (24L)

let () =
  for depth = 0 to 400 do
    match Effect.perform Pause; deep depth with
    | sum -> if depth = 0 || sum <> deep 0 then Printf.printf "%g\n" sum
    | effect Pause, k -> Effect.Deep.continue k ()
  done
