(** How exceptions are shown, and what an uncaught one does. Every program holds this module, so
    it depends on nothing but [Stdlib]. *)

(** The printers given to [Printexc.register_printer], newest first. *)
val printers : (exn -> string option) list ref

(** What the first printer that accepts the exception makes of it. *)
val use_printers : exn -> string option

(** The constructor and its arguments, as far as their representation tells. *)
val plain : exn -> string

(** The exception as a printer shows it, or else [plain]. *)
val describe : exn -> string

(** Prints the fatal error. *)
val report : exn -> unit

(** What to do in place of printing the fatal error. It gets the exception before the exit actions run, and
    [()] after. *)
val handler : (exn -> unit -> unit) option ref

(** Runs the exit actions, reports the exception and ends the program with status 2. *)
val uncaught : exn -> 'a
