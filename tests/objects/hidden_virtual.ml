(* A signature cannot hide a virtual method. *)
module M : sig class virtual c : object end end =
  struct class virtual c = object method private virtual m : int end end
