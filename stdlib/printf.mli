(** Formatted output. A conversion is [%], flags, a width, a precision and a letter: [d i u x X o] for
    integers (after [l], [L] or [n] for boxed ones), [f F e E g G h H] for floats, [s S c C B] for strings,
    characters and booleans, and [a t] for printers. [%!] flushes. *)

(** Print to a channel, [stdout], [stderr], a string or a buffer, once every argument has come. *)
val fprintf : out_channel -> ('a, out_channel, unit) format -> 'a
val printf : ('a, out_channel, unit) format -> 'a
val eprintf : ('a, out_channel, unit) format -> 'a
val sprintf : ('a, unit, string) format -> 'a
val bprintf : Buffer.t -> ('a, Buffer.t, unit) format -> 'a

(** Take the arguments and print nothing. *)
val ifprintf : 'b -> ('a, 'b, 'c, unit) format4 -> 'a
val ibprintf : Buffer.t -> ('a, Buffer.t, unit) format -> 'a

(** The same, and then call a function with the target or the text. *)
val kfprintf : (out_channel -[]-> 'd) -> out_channel -> ('a, out_channel, unit, 'd) format4 -> 'a
val ikfprintf : ('b -[]-> 'd) -> 'b -> ('a, 'b, 'c, 'd) format4 -> 'a
val ksprintf : (string -[]-> 'd) -> ('a, unit, string, 'd) format4 -> 'a
val kbprintf : (Buffer.t -[]-> 'd) -> Buffer.t -> ('a, Buffer.t, unit, 'd) format4 -> 'a
val ikbprintf : (Buffer.t -[]-> 'd) -> Buffer.t -> ('a, Buffer.t, unit, 'd) format4 -> 'a
val kprintf : (string -[]-> 'b) -> ('a, unit, string, 'b) format4 -> 'a
