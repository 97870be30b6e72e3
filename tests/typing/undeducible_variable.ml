module M : sig type 'a t end = struct type 'a t = int end
type _ g = G : 'a -> 'a M.t g
