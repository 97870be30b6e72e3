(* Structural instances agree with Stdlib's operators on every layout, and use the instances of their parts. *)
open Prelude

type mixed = A | B of float | C | D of int * float | E of { x : float; y : mixed }
type flat = { first : float; second : float }
type thin = Thin of float [@@unboxed]
type only = { only : float } [@@unboxed]
type 'a nested = Flat of 'a | Nest of ('a * 'a) nested

let agree name values =
  let mutable faults = 0 in
  for a in values do
    for b in values do
      let ours = [ a = b; a <> b; a < b; a <= b; a > b; a >= b ], Stdlib.compare (compare a b) 0 in
      let theirs = Stdlib.([ a = b; a <> b; a < b; a <= b; a > b; a >= b ], compare a b) in
      if ours <> theirs || (a = b && hash a <> hash b) || hash a < 0 then faults <- faults + 1
    done
  done;
  Printf.printf "%s %d\n" name faults

let floats = [ 1.; nan; 0.; -0.; 2. ]
let pairs make = List.concat_map (fun a -> List.map (make a) floats) floats

type caseless = Caseless of string

instance Eq caseless = struct
  let ( = ) (Caseless a) (Caseless b) = String.lowercase_ascii a = String.lowercase_ascii b
end

let () =
  agree "tuples" (pairs (fun a b -> (a, b)));
  agree "records" (pairs (fun first second -> { first; second }));
  agree "lists" ([] :: [ 1. ] :: [ nan ] :: pairs (fun a b -> [ a; b ]));
  agree "arrays" ([||] :: [| 3. |] :: pairs (fun a b -> [| a; b |]));
  agree "variants" (A :: C :: D (1, 2.) :: D (0, nan) :: B 1. :: pairs (fun x y -> E { x; y = B y }));
  agree "unboxed" (pairs (fun a only -> (Thin a, { only })));
  agree "tags" ([ `Zed; `Alpha; `Item 1; `Item 0; `Box "a" ] : [ `Zed | `Alpha | `Item of int | `Box of string ] list);
  println ([ Caseless "A" ] = [ Caseless "a" ]);
  println [ A; B (-1.); D (-1, 2.); E { x = 1.; y = B 2. } ];
  println (Thin 1., { only = 2. }, { first = 1.; second = -2. }, Some (Some ()), Some (1, "a b"), Ok [| 'c' |]);
  println (Nest (Nest (Flat ((1, 2), (3, 4)))));
  println ([ `Zed; `Item (-1) ] : [ `Zed | `Item of int ] list)
