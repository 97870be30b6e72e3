module rec A : sig val x : int end = struct let x = B.x end
and B : sig val x : int end = struct let x = A.x end
