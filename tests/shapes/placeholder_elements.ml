(* A vector that fills its spare room with a cast is never flat, whatever its elements. *)
type 'a vector = { mutable items : 'a array; mutable size : int }
let create () = { items = Array.make 1 (Obj.magic 0); size = 0 }
let push v x =
  if v.size = Array.length v.items then begin
    let larger = Array.make (2 * v.size) (Obj.magic 0) in
    for i = 0 to v.size - 1 do larger.(i) <- v.items.(i) done;
    v.items <- larger
  end;
  v.items.(v.size) <- x;
  v.size <- v.size + 1
let mem v x = let rec from i = i < v.size && (v.items.(i) = x || from (i + 1)) in from 0
let fold f start v = let sum = ref start in for i = 0 to v.size - 1 do sum := f !sum v.items.(i) done; !sum
let () =
  let floats = create () and pairs = create () in
  for i = 1 to 1000 do push floats (float i); push pairs (i, float i) done;
  Printf.printf "%g %b %b\n" (fold ( +. ) 0. floats) (mem floats 7.) (mem floats 0.5);
  Printf.printf "%g %b\n" (fold (fun sum (i, x) -> sum +. (float i *. x)) 0. pairs) (mem pairs (3, 3.))
