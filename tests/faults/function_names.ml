(* __FUNCTION__ names the definitions around it. *)
let say name = print_endline (String.concat "." (List.tl (String.split_on_char '.' name)))

let f () = let f () = __FUNCTION__ in let value = __FUNCTION__ in say (f ()); say value
let anonymous () = List.iter (fun () -> List.iter (fun () -> say __FUNCTION__) [ () ]) [ () ]
let first, second = (__FUNCTION__, (fun () -> __FUNCTION__) ())
let rec cycle = (fun () -> __FUNCTION__) :: cycle
let ( let* ) () () = __FUNCTION__
let ( mod ) () () = __FUNCTION__
let delayed = lazy __FUNCTION__

module Make (_ : sig end) = struct
  module Inner = struct let rec go n = if n = 0 then __FUNCTION__ else go (n - 1) and name = __FUNCTION__ end
  let () = say __FUNCTION__
  let _, later = ((), __FUNCTION__)
end

module M = Make (Int)

let () =
  f (); anonymous ();
  List.iter say [ first; second; List.hd cycle (); ( let* ) () (); () mod (); Lazy.force delayed; M.Inner.go 1; M.Inner.name; M.later ]
