effect E = sig
  val e : int
end
