(* Coercions, polymorphic methods and the types of self. *)
class type printable = object method text : string end

class virtual comparable = object (_ : 'self) method virtual leq : 'self -> bool end

class money (amount : float) = object (self : 'self)
  inherit comparable
  val amount = amount
  method amount = amount
  method text = Printf.sprintf "%.2f" amount
  method leq (other : 'self) = amount <= other#amount
  method times k = {< amount = amount *. k >}
  method as_printable = (self :> printable)
end

class tree label children = object (self)
  method text : string = label
  method children : tree list = children
  method plain = (self :> tree)
end

class marked label = object inherit tree label [] method mark = '*' end

let least (a : #comparable) b = if a#leq b then a else b

class ['a] bag (items : 'a list) = object
  method fold : 'b. ('b -> 'a -> 'b) -> 'b -> 'b = fun f start -> List.fold_left f start items
  method longest : 'p. (#printable as 'p) -> 'p -> 'p = fun a b -> if String.length a#text > String.length b#text then a else b
end

class ['a] backwards items = object
  inherit ['a] bag items
  method! fold f start = List.fold_left f start (List.rev items)
end

type _ tag = Int : int tag | Float : float tag | Pair : 'a tag * 'b tag -> ('a * 'b) tag

let defaults = object (self)
  method make : type a. a tag -> a = function Int -> 1 | Float -> 2.5 | Pair (a, b) -> (self#make a, self#make b)
end

class type identity = object method id : 'a -> 'a end
type named = < printable; name : string >
type 'a boxed = 'b constraint 'a = < content : 'b; .. >
type chain = < content : int; next : chain boxed >

module Hidden : sig type t = private < text : string; .. > val make : string -> t end = struct
  type t = < text : string; size : int >
  let make text = object method text = text method size = 0 end
end

let both (o : < id : 'a. 'a -> 'a >) = (o#id 1, o#id "one", o#id 1.5)
let texts items = String.concat " " (List.map (fun (item : printable) -> item#text) items)

let () =
  let cheap = least (new money 3.) ((new money 1.)#times 2.) in
  let named : named = object method text = "n" method name = "" end in
  print_endline (texts [ (cheap :> printable); cheap#as_printable; (named :> printable); (Hidden.make "h" :> printable) ]);
  let root = new tree "root" [ (new marked "leaf" :> tree); (new marked "other")#plain ] in
  print_endline (texts (root#children : tree list :> printable list));
  let bag = new backwards [ 1; 2; 3 ] in
  Printf.printf "%s %g %g\n" (bag#fold (fun text n -> text ^ string_of_int n) "") (bag#fold (fun x n -> x +. float n) 0.)
    (bag#longest cheap (new money 100.))#amount;
  let n, x = defaults#make (Pair (Int, Float)) and a, b, c = both (object method id : 'a. 'a -> 'a = Fun.id end : identity) in
  Printf.printf "%d %g %d %s %g\n" n x a b c;
  let narrow = (object method id : 'a. 'a -> 'a = Fun.id method extra = 0 end :> < id : float -> float >) in
  let pick = ((fun (p : printable) -> new marked p#text) :> tree -> printable) in
  Printf.printf "%g %s\n" [| narrow#id 4. |].(0) (pick root)#text
