external plain : exn -> string = "mlc_exception_text"
external flush_quietly : unit -> unit = "mlc_flush_quietly" [@@noalloc]
external terminate : int -> 'a = "caml_sys_exit"

let printers : (exn -> string option) list ref = ref []
let handler : (exn -> unit -> unit) option ref = ref None

let rec first_answer exn printers =
  match printers with
  | [] -> None
  | printer :: older -> (
    match printer exn with Some _ as text -> text | None | (exception _) -> first_answer exn older)

let use_printers exn = first_answer exn !printers
let describe exn = match use_printers exn with Some text -> text | None -> plain exn
let report exn = prerr_endline ("Fatal error: exception " ^ describe exn)

let uncaught exn =
  let handle = match !handler with Some prepare -> Some (prepare exn) | None -> None in
  (try do_at_exit () with _ -> ());
  (try
     match handle with
     | None -> report exn
     | Some handle -> (
       try handle ()
       with second ->
         report exn;
         prerr_endline ("Fatal error in uncaught exception handler: exception " ^ describe second))
   with _ -> ());
  flush_quietly ();
  terminate 2
