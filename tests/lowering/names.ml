(* The names that exceptions and functions get, and what a program can learn of its own text. *)
let short exn =
  let name = Printexc.to_string exn and unit = __MODULE__ ^ "." in
  let length = String.length unit in
  if String.starts_with ~prefix:unit name then "<unit>." ^ String.sub name length (String.length name - length) else name

exception Top
module Outer = struct module Inner = struct exception Deep end end
module Make (X : sig end) = struct exception Made end
module A = Make (struct end)
module B = Make (struct end)
include struct exception Included end

let fresh () = let exception Local in Local, function Local -> true | _ -> false

let () =
  let module Near = struct exception Here end in
  List.iter (fun exn -> print_endline (short exn))
    [ Top; Outer.Inner.Deep; A.Made; Included; fst (fresh ()); Near.Here; Exit; Queue.Empty; Not_found ];
  let (one, is_one), (other, _) = fresh (), fresh () in
  Printf.printf "%b %b %b\n" (is_one one) (is_one other) (A.Made = B.Made);
  let _, line, first, last = __POS__ in
  Printf.printf "%d %d %d %d\n" __LINE__ line first last

# 100 "elsewhere.mll"
let () = print_endline __LOC__
let () = print_endline (fst (__LOC_OF__ (1 + 2)))
