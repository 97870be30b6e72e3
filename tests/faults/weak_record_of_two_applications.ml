(* One record type cannot serve two applications whose fields differ. *)
type 'a p = { mutable v : 'a option }
module F (X : sig type t val v : t val show : t -> string end) = struct
 let put = ref (fun (r : { mutable v : X.t option; .. }) -> r.v <- Some X.v)
 let get = ref (fun (r : { v : X.t option; .. }) -> X.show (Option.get r.v)) end
module A = F (struct type t = string let v = "s" let show s = s ^ "!" end)
module B = F (struct type t = int let v = 1 let show = string_of_int end)
let () = let r = { v = None } in !B.put r; print_string (!A.get r)
