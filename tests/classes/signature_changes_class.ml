module M : sig class C 'a = sig val c : 'a -> int end end = struct
  class C 'a = sig val c : 'a -> string end
end
