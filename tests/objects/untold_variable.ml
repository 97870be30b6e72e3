(* The parameter tells the handle, and not what the handle is of. *)
module Handle : sig type 'a t end = struct type 'a t = unit end
class type ['a] c = object constraint 'a = 'b Handle.t method handle : 'a method content : 'b end
