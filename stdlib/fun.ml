external id : 'a -> 'a = "%identity"

exception Finally_raised of exn

let () =
  let open CamlinternalExit in
  printers := (function Finally_raised exn -> Some ("Fun.Finally_raised: " ^ describe exn) | _ -> None) :: !printers

let const x _ = x
let compose outer inner x = outer (inner x)
let flip f a b = f b a
let negate test x = not (test x)

let protect ~(finally : unit -> unit) body =
  let finish () = try finally () with failure -> raise (Finally_raised failure) in
  match body () with
  | result -> finish (); result
  | exception failure -> finish (); raise failure
