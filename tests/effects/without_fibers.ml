(* Handlers that resume last, or never, mean what they would on a fiber. *)
effect State 's = sig
  val get : unit -> 's
  val put : 's -> unit
end

effect Log = sig val log : string -> unit end
effect Fail = sig val fail : string -> 'a end
effect Yield = sig val yield : int -> unit end

let say = print_endline

let with_state initial body =
  let mutable state = initial in
  match body () with
  | result -> (result, state)
  | effect get (), k -> k state
  | effect put v, k -> state <- v; k ()

let logged prefix body = try body () with effect log line, k -> say (prefix ^ line); k ()

(* A case runs outside its handler, and outside those that came after it. *)
let () =
  let _, outer =
    with_state 1 (fun () ->
        try fst (with_state 100 (fun () -> log "x"; put (get () + 1); say (string_of_int (get ()))))
        with effect log _, k -> put (get () * 7); k ())
  in
  say (string_of_int outer);
  logged "outer " (fun () -> try log "a"; log "b" with effect log line, k -> log (line ^ "!"); () |> k)

(* A dropped continuation unwinds nothing, and what a case raises passes the body's handlers and its own. *)
let () =
  say (try (try fail "gone" with _ -> "caught") with effect fail why, _ -> why);
  let work () = match log "" with () -> "done" | exception _ -> "inside" in
  say (try (match work () with r -> r | exception _ -> "beside" | effect log _, k -> k (failwith "outside")) with Failure s -> s)

(* One case may resume, abort or leave. *)
let () =
  let work line = try log line; "resumed" with Exit -> "aborted" in
  let run line =
    try work line with
    | effect log "guarded", _ when String.length line > 3 -> "left by a guard"
    | effect log line, k, abort -> (match line with "go" -> k () | "stop" -> let e = Exit in abort @@ e | _ -> "left")
  in
  List.iter (fun line -> say (run line)) [ "go"; "stop"; "other"; "guarded" ];
  (try log "short"; say "resumed" with effect log line, k -> if line = "long" then k ());
  say "after"

(* An escape finds its own handler among others of the same code. *)
let rec nest depth =
  try (if depth = 0 then log "3" else say (nest (depth - 1))); "finished " ^ string_of_int depth
  with effect log target, k -> if int_of_string target = depth then "left " ^ target else k (log target)

let () = say (logged "" (fun () -> nest 4))

(* What follows a dropped continuation is a tail call. *)
let rec retry n = try if n = 0 then "tried" else fail "again" with effect fail _, _ -> retry (n - 1)
let () = say (retry 300_000)

(* The handlers of a body are restored after an exception or an escape. *)
let () =
  let inner leave = ignore (with_state 2 leave) in
  let (), _ =
    with_state 1 (fun () ->
        (try inner (fun () -> raise Exit) with Exit -> ());
        (try inner (fun () -> fail "") with effect fail _, _ -> ());
        Array.iter (fun f -> say (string_of_int (f ()))) (Sys.opaque_identity [| get; (fun () -> get () + 1) |]))
  in
  ()

(* A continuation sees the handlers under which it is resumed, and keeps those that it holds. *)
type 'e step = Done | Next of int * (unit -['e]-> 'e step)

let () =
  let body () =
    logged "kept " (fun () -> yield (get ()); log "one"; yield (get ()); (try log (fail "no") with _ -> log "two"); yield 0)
  in
  let start () = match body () with () -> Done | effect yield n, k -> Next (n, k) in
  let step state next =
    try
      match fst (with_state state next) with
      | Next (n, k) -> say (string_of_int n); k
      | Done -> next
    with effect fail why, _, abort -> if state = 30 then abort (Failure why) else (say "dropped"; next)
  in
  let (_ : unit -> _) = start |> step 10 |> step 20 |> step 30 in
  let (_ : unit -> _) = start |> step 1 |> step 2 |> step 3 in
  ()

(* One effect may have handlers of both sorts, and OCaml's own effects pass through. *)
type _ Effect.t += Ask : int Effect.t

let () =
  say (logged "tail " (fun () -> log "a"; (try log "b"; "c" with effect log line, k -> line ^ k ())));
  let run () = with_state 0.5 (fun () -> put (get () +. float (Effect.perform Ask)); get ()) in
  match run () with
  | a, b -> Printf.printf "%g %g\n" a b
  | effect Ask, k -> Effect.Deep.continue k (snd (with_state 3 (fun () -> put 4)))
