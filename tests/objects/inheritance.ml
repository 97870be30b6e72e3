(* Classes in functors and functions, what a class type hides, and when each part of a class is evaluated. *)
let say text value = print_string (text ^ " "); value

module type Base = sig
  class base : int -> object val mutable shown : int method get : int method private step : int method bump : unit end
end

module Plain : Base = struct
  class base start = object (self)
    val mutable shown = start
    val mutable hidden = 100
    method private step = 1
    method private secret = hidden <- hidden + 1; hidden
    method get = shown + self#secret
    method bump = shown <- shown + self#step
  end
end

module Extend (B : Base) = struct
  class derived start = object (self)
    val mutable hidden = "text"
    inherit B.base (say "argument" start) as super
    method secret = hidden
    method! private step = 10 * super#step
    method reset = shown <- 0; hidden <- self#secret ^ "!"
  end
end

module Extended = Extend (Plain)

class staged = let once = say "once" 1 in fun x -> let each = say "each" (x + once) in fun y ->
  object val sum = say "sum" (each + y) method sum = sum + each initializer print_endline "made" end

class applied = staged (say "applied" 5)
class labelled ~a ?(b = 2) c = object method all = (100 * a) + (10 * b) + c end
class reordered = labelled ~b:7

class virtual left = object (self) val mutable x = 1.5 method name = "left" method private virtual hook : string method left = self#hook end
class right = object val y = "y" val mutable x = 2.5 method name = "right" method x = x method private hook = y end
class diamond = object inherit left as l inherit! right as r method! name = l#name ^ r#name method double = x <- 2. *. x end

class opened : object method hook : string method name : string method x : float end = right

let local n =
  let module M = struct
    class even k = let unit = n in object method next = new odd (k + unit) method k : int = k end
    and odd k = let scale () = (new even 0)#k + 2 in object method next = new even (k * scale ()) end
  end in
  (new M.even 1)#next#next#k

module rec A : sig class a : object method b : B.b method name : string end end = struct
  class a = object method b = new B.b method name = "a" end
end
and B : sig class b : object method a : A.a end end = struct
  class b = object method a = new A.a end
end

let inside name = String.concat "." (List.tl (String.split_on_char '.' name))
class located = let at = __FUNCTION__ in object method name = inside __FUNCTION__ ^ " " ^ inside at end

let with_parent bonus = object inherit Plain.base bonus as super method! get = super#get + bonus + shown end

let () =
  print_endline "start";
  let d = new Extended.derived 5 in
  d#bump;
  let before = d#get in
  let copy = Oo.copy d in
  d#reset;
  Printf.printf "%d %d %s %d %s\n" before d#get d#secret copy#get copy#secret;
  let partial = new staged 10 in
  print_endline "partial";
  let one = partial 1 in
  let two = partial 2 in
  Printf.printf "%d %d %b\n" one#sum two#sum (one == two);
  Printf.printf "%d\n" (new applied 1)#sum;
  Printf.printf "%d %d\n" (new labelled 3 ~a:1)#all (new reordered ~a:1 3)#all;
  let o = new diamond in
  o#double;
  Printf.printf "%s %s %g %s\n" o#name o#left o#x (new opened)#hook;
  Printf.printf "%d %d %s\n" (local 1) (local 5) (new A.a)#b#a#name;
  Printf.printf "%d %d\n" (with_parent 1)#get (with_parent 20)#get;
  print_endline (new located)#name

(* One immediate object whose parent differs from one evaluation to the next. *)
let scaled k =
  let module M = struct class parent = object val mutable calls = 0 method private factor = calls <- calls + 1; k * calls end end in
  fun n -> object (self) inherit M.parent val own = n method result = (own + n) * self#factor end

let () =
  let double = scaled 2 and triple = scaled 3 in
  List.iter (fun o -> let first = o#result in Printf.printf "%d %d\n" first o#result) [ double 1; double 10; triple 1; double 100; triple 10 ]
