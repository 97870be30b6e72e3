(* A ppx rewrites this file, and two installed libraries are used: one that has its source, and one that has its .cmt. *)
type shape = Dot | Circle of float | Group of { name : string; parts : shape list } [@@deriving show, ord]

let place = __LOC__
let half = function 2 -> 1 [@@warning "-8"]

let () =
  let group = Group { name = "pair"; parts = List.sort compare_shape [ Circle 1.5; Dot ] } in
  print_endline (show_shape group);
  print_endline (Re.replace_string (Re.compile (Re.Perl.re "[aeiou]+")) ~by:"_" "rewriting");
  print_endline place;
  List.iter
    (fun fail -> try fail () with (Assert_failure _ | Match_failure _) as e -> print_endline (Printexc.to_string e))
    [ (fun () -> assert (place = "")); (fun () -> ignore (half 3)) ];
  Printf.printf "%s %s %d %h %Ld\n" __MODULE__ __FUNCTION__ __LINE__ (-0x1.8p1) (-9223372036854775808L)

class type sized = object method size : int end

class virtual ['a] tally ?(step = 1) (first : 'a) =
  object (self : 'self)
    val mutable seen = [ first ]
    method virtual private weigh : 'a -> int
    method add x = seen <- x :: seen
    method fold : 'b. ('b -> 'a -> 'b) -> 'b -> 'b = fun f start -> List.fold_left f start seen
    method size = step * self#fold (fun sum x -> sum + self#weigh x) 0
    method emptied : 'self = {<seen = []>}
  end

class words =
  object (self)
    inherit [string] tally ~step:2 "one" as super
    method private weigh = String.length
    method! size = super#size + 1
    initializer self#add "three"
  end

let () = List.iter (fun (o : #sized) -> Printf.printf "%d\n" o#size) [ (new words :> sized); ((new words)#emptied :> sized) ]
