(* What a class makes once is not polymorphic. *)
class ['a] c = let cell = ref [] in object method add (x : 'a) = cell := [ x ] method all = !cell end
