(* An equation whose witness was cast is a cast itself. *)
type (_, _) eq = Refl : ('a, 'a) eq
type univ = Univ
let convert : type a b. (a, b) eq -> a -> b = fun Refl x -> x
let cast x = convert (Obj.magic Refl) x
let[@inline never] later (u : univ) = ignore (Sys.opaque_identity (List.init 200_000 string_of_int)); u
let () = print_endline (cast (later (cast (String.make 5 'x'))))
