(* An open record that cannot be generalised follows the types that it mentions out of their module. *)
type 'a tagged = { tag : string; value : 'a }

module Reader = struct
  type t = T of int

  let read = ref (fun (r : { value : t; .. }) -> match r.value with T n -> n)
end

module Counter (_ : sig end) = struct
  let length = ref (fun (r : { tag : string; .. }) -> String.length r.tag)
end

module A = Counter (Reader)

let () = print_int (!A.length { tag = "four"; value = () })
let () = print_int (!Reader.read { tag = ""; value = Reader.T 2 })
