(* Opening or including Stdlib brings its modules back over any others of those names, and brings no other library. *)
module Other = struct
  module List = struct let length _ = -1 end
  module Queue = struct type 'a t = int let create () = 0 end
end

let show = Printf.printf "%d\n"

open Other

let () = show (List.length [ 0 ]); show Stdlib.(List.length [ 0 ]); show (Stack.length ())
let () = let open Stdlib in show (List.length [ 0; 0 ]); show (Stack.length (Stack.create ())); show Event.count
let () = let open struct include Stdlib end in show (List.length [ 0; 0; 0 ])
let () = let open Shadows.Later in show (List.length [ 0 ])
let () = show (Shadows.Later.List.length [ 0 ]); show (Shadows.Earlier.List.length [ 0 ]); show Shadows.Later.inside
let () = let open Stdlib in let open Other in show (List.length [])

module type Sizes = sig
  open Stdlib
  val size : int Queue.t -> int
end

module Sizes : Sizes = struct let size = Stdlib.Queue.length end

open Stdlib

let () = show (Sizes.size (Queue.create ()))
