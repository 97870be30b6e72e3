(* A row that cannot be generalised follows the types that it mentions out of their module. *)
module Plain = struct
  type t = T of int

  let last = ref (`Some (T 0))
end

module Outer = struct
  module Inner = struct
    type t = Name of string

    let names = Queue.create ()
    let () = Queue.add (`Name (Name "first")) names
  end

  let same = Inner.names
end

module Sealed : sig
  type t

  val cell : [ `Full of t | `Empty ] ref
  val size : t -> int
end = struct
  type t = Size of int

  let cell = ref (`Full (Size 3))
  let size (Size n) = n
end

module Included = struct
  include Plain
end

module type Shown = sig
  type t

  val zero : t
  val show : t -> string
end

module Log (X : Shown) = struct
  let describe = List.map (function `Value x -> X.show x | `Gap -> "-")
  let last = ref (`Value X.zero)
  let reader = ref (fun source -> X.show source#next)
end

module Number = struct
  type t = float

  let zero = 0.5
  let show = string_of_float
end

module Numbers = Log (Number)

module Words = Log (struct
  type t = string

  let zero = "none"
  let show = String.uppercase_ascii
end)

module Wrapped : functor (X : Shown) -> sig
  val describe : [ `Value of X.t | `Gap ] list -> string list
end =
functor (X : Shown) -> Log (X)

module Again = Wrapped (Number)

module Fresh () = struct
  type t = Stamp of int

  let last = ref (`Stamp (Stamp 0))
end

module Stamps = Fresh ()

let line words = print_endline (String.concat " " words)

let () =
  Plain.last := `Some (Plain.T 1);
  (match !Included.last with `Some (Included.T n) -> line [ string_of_int n ]);
  Queue.add (`Name (Outer.Inner.Name "second")) Outer.same;
  Queue.iter (fun (`Name (Outer.Inner.Name name)) -> line [ name ]) Outer.Inner.names;
  (match !Sealed.cell with `Full t -> line [ string_of_int (Sealed.size t) ] | `Empty -> ());
  line (Numbers.describe [ `Value 1.5; `Gap; !Numbers.last ]);
  line (Again.describe [ `Gap; `Value 2.5 ]);
  line [ !Numbers.reader (object method next = 3.5 end) ];
  Stamps.last := `Stamp (Stamps.Stamp 7);
  match !Stamps.last with `Stamp (Stamps.Stamp n) -> line [ string_of_int n ]
