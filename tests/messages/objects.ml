class point x = object
  val mutable x = x
  method position : int = x
  method move by = x <- x + by
end

let misspelt = (new point 0)#positon

class loose = object method same x = x end

class incomplete = object method virtual size : int end

class closed = object (self) method all : point list = [ self ] end

class early = object (self) val first = self#second method second = 2 end

class unapplied = object inherit point end

class follows_an_error = object inherit unapplied method! move _ = x <- 0 end

let frozen = object val n = 0 method next = n <- n + 1 end

let narrow (p : point) = (p :> < colour : string >)
