module F (X : sig end) = struct
  class C 'a = sig val c : 'a end
end
