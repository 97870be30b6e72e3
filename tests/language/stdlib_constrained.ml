(* A prelude takes some modules out of Stdlib's signature, to keep its own of those names. *)
module Own = struct
  module List = struct let length _ = 42 end
  module Queue = struct let size = 5 end
end

module Basics = struct
  include Own
  include (Stdlib : module type of struct include Stdlib end with module List := Stdlib.List and module Queue := Stdlib.Queue)

  let sum = List.length [ 1 ] + Queue.size + String.length "abc"
end

let () = Basics.Printf.printf "%d %d %s\n" Basics.sum (Basics.List.length []) (Basics.Filename.basename "a/b")

module Without = (Stdlib : module type of struct include Stdlib end with module List := Stdlib.List)
module Same : module type of struct include Stdlib end with type Buffer.t = Buffer.t = Stdlib

open Own
open Without

let () = Printf.printf "%d %d %d\n" (List.length [ 1 ]) (Queue.length (Queue.create ())) (Same.Buffer.length (Buffer.create 1))

module type Whole = module type of Stdlib

let () =
  let packed = (module Stdlib : Whole) in
  let module Unpacked = (val packed) in
  print_int (Unpacked.Stack.length (Unpacked.Stack.create ()))
