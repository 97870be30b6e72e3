(* Immediate objects: their state, their copies, and how they compare. *)
let say text value = print_string text; value

let counter start step =
  object (self)
    val mutable count = say "count " start
    val ratio = say "ratio " 0.5
    val mutable total = 0.
    initializer print_string "first "
    method private grow = count <- count + step; total <- total +. ratio
    method next = self#grow; count
    method total = total
    method fork = {< count = say "a" 0; total = say "b" 100. >}
    method twin = {<>}
    method adder ?(twice = false) ~by () = count + if twice then 2 * by else by
    method later = fun () -> count
    initializer self#grow; print_endline "second"
  end

let area shape = shape#width * shape#height
let even_odd = object (self)
  method even n = n = 0 || self#odd (n - 1)
  method odd n = n <> 0 && self#even (n - 1)
end

(* Passing self to a function that calls a private method makes that public. *)
let revealing = object (self) method private secret = 7 method show = (fun o -> o#secret) self end

let () =
  let a = counter 1 10 in
  let later = a#later in
  let first = a#next in
  let b = a#fork and c = Oo.copy a in
  let d = a#twin in
  ignore a#next;
  Printf.printf " %d %d %d %d %g %g\n" first b#next c#next (later ()) a#total b#total;
  Printf.printf "%d %d\n" (d#adder ~by:1 ()) ((d#adder ~twice:true) ~by:2 ());
  Printf.printf "%b %b %b %b\n" (a = a) (a = c) (compare a c < 0) (Oo.id d > Oo.id c);
  let table = Hashtbl.create 4 in
  Hashtbl.add table a "a"; Hashtbl.add table c "c";
  ignore a#next;
  print_endline (Hashtbl.find table a ^ Hashtbl.find table c);
  Printf.printf "%d %d\n" (area (object method width = 2 method height = 3 end))
    (area (object method depth = 1 method height = 5 method width = 4 end));
  Printf.printf "%b %d %d\n" (even_odd#even 3_000_001) revealing#show revealing#secret;
  Printf.printf " %d\n" ((say "object " (object method m = say "method " ( + ) end))#m (say "left " 1) (say "right " 2));
  let outer = object
    val mutable depth = 0
    method inner = object method deepen = depth <- depth + 1; depth end
  end in
  ignore outer#inner#deepen;
  Printf.printf "%d\n" outer#inner#deepen
