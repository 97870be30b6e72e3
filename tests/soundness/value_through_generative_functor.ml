module Make () = struct
  type t = T
  let cell = ref []
end
module Use (F : functor () -> sig type t val cell : t list ref end) = struct end
module M = Use (Make)
