(* Effects pass through the library, signatures, functors, labels and declared rows. *)
effect Log = sig
  val log : string -> unit
end

effect Fork = sig
  val fork : (unit -[Fork, Log]-> unit) -> unit
end

let logged body = try body () with effect log text, k -> print_string text; k ()

module Names = Map.Make (String)

module M : sig
  val each : ('a -> unit) -> 'a list -> unit
  val hello : unit -> unit
end = struct
  let rec each f = function [] -> () | x :: rest -> f x; each f rest
  let hello () = log "hello "
end

type ('a, 'e) job = { run : unit -['e]-> 'a }

let rec forked (body : unit -[Fork, Log]-> unit) : unit =
  try body () with effect fork child, k -> forked child; k ()

let rec both ~first second = if first = "" then log second else (log first; both ~first:"" second)

(* Neither of these performs anything yet. *)
let waiting = both ~first:"a"
let flipped = both "d "
let later = List.iter log
let pure : int -[]-> int = fun n -> n + 1

let () =
  logged (fun () ->
      M.hello ();
      M.each log [ "1"; "2 " ];
      Names.iter (fun key _ -> log key) (Names.singleton "key " ());
      Seq.iter log (List.to_seq [ "seq " ]);
      Fun.protect ~finally:(fun () -> log "done ") (fun () -> log "try ");
      waiting "b ";
      flipped ~first:"c";
      later [ string_of_int (pure 1) ];
      { run = (fun () -> log " job ") }.run ();
      forked (fun () -> fork (fun () -> log "child "); log "parent\n"))
