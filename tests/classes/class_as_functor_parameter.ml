module M = struct class C 'a = sig val c : 'a end end
module F (X : sig class C 'a = sig val c : 'a end end) = struct end
module N = F (M)
