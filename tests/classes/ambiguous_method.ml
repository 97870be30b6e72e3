class C 'a = sig
  val c : int
end
