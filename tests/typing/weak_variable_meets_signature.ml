module M : sig
  type t
  val cell : t list ref
end = struct
  type t = T
  let cell = ref []
  type later = Later
end

let () = Printf.printf "%d\n" (List.length !M.cell)
