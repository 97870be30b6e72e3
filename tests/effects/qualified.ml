(* An operation may be qualified, and its own type variables are abstract in a handler. *)
module Choice = struct
  effect Pick = sig
    val first : 'a list -> 'a
  end
end

let () =
  match Choice.first [ "x"; "y" ] ^ string_of_int (Choice.first [ 1 ]) with
  | text -> print_endline text
  | effect Choice.first (x :: _), k -> k x
  | effect Choice.first [], _ -> print_endline "none"
