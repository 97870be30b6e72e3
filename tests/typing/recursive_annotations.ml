(* The annotations of a recursive function choose constructors in calls that come before it. *)
module Unit_of = struct type t = Metres | Feet end

let rec describe () = length ~unit:Feet [ Metres; Feet ]

and length ?(unit : Unit_of.t option) (others : Unit_of.t list) =
  List.length others + if unit = None then 0 else 10

let () = print_int (describe ())
