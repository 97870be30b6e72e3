(* Package types are compared by their signatures, and several modules can be unpacked at once. *)
module type Open = sig type t val x : t end
module type Fixed = sig type t = int val x : t end

let fixed : (module Fixed) = (module struct type t = int let x = 1 end : Open with type t = int)

let () =
  let (module A) = fixed and (module B : Open with type t = string) = (module struct type t = string let x = "b" end) in
  Printf.printf "%d %s\n" A.x B.x
