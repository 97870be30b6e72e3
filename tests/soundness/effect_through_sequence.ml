effect E = sig val e : int -> int end
let f seq = Seq.map e seq
