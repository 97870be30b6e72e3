(** Builds the table of methods of a class, and decides where its objects keep their variables. Only compiled code
    calls this.

    A label is the number that the compiler gives to the name of a method or of an instance variable. *)

type builder

type obj

(** What a table holds for a method. *)
type code

(** [start mask public] begins a class whose public methods have these labels, in rising order, which differ under
    [mask]. *)
val start : int -> int array -> builder

(** The index of a public method in the table. *)
val public_method : builder -> int -> int

(** The index of a method that is private in the class being added. A class that inherits from that one may share it,
    and may make it public. *)
val private_method : builder -> int -> int

(** The index of an instance variable in the object. *)
val variable : builder -> int -> int

(** An index in the object that no name leads to. *)
val hidden_variable : builder -> int

(** Begins to add a parent, of whose members the class sees those with these labels, in rising order. *)
val enter_parent : builder -> int array -> unit

(** What a parent did to a table. *)
type 'initialiser extension

(** [extend_again memory builder extend] is [extend builder], for a builder that is in the same state at each call with
    this [memory]. While [extend] stays the same, its outcome is copied. *)
val extend_again : 'initialiser extension option ref -> builder -> (builder -> 'initialiser) -> 'initialiser

val leave_parent : builder -> unit
val get_method : builder -> int -> code
val set_method : builder -> int -> code -> unit
val add_initializer : builder -> (obj -> unit) -> unit
val finish : builder -> unit

(** What each new object starts as a copy of, once the class is finished. *)
val blank : builder -> obj

val run_initializers : builder -> obj -> unit
