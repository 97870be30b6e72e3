(* Each application's row holds its own argument's type. ocamlopt 5.3 takes this program, which then crashes. *)
module Log (X : sig type t val zero : t val show : t -> string end) = struct
  let last = ref (`Value X.zero)
  let show () = match !last with `Value x -> X.show x | _ -> ""
end
module Words = Log (struct type t = string let zero = "none" let show word = word ^ "!" end)
module Numbers = Log (struct type t = int let zero = 0 let show = string_of_int end)
let () = Words.last := !Numbers.last
let () = print_string (Words.show ()); match !Words.last with `Value _ -> ()
