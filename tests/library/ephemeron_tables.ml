(* Ephemerons of one, two and many keys, their tables and buckets, and the raw ones of Obj. *)
module Key = struct type t = int ref let equal a b = !a = !b let hash key = !key end
module One = Ephemeron.K1.Make (Key)
module Two = Ephemeron.K2.Make (Key) (Key)
module Many = Ephemeron.Kn.Make (Key)
module Raw = Obj.Ephemeron

let keys = Array.init 1000 (fun i -> Some (ref i))
let key i = Option.get keys.(i)
let one = One.create 1 and two = Two.create 1 and many = Many.create 1
let bucket = Ephemeron.K1.Bucket.make () and raw = Raw.create 2
let collect () = Gc.full_major (); Gc.full_major ()

let[@inline never] fill () =
  for i = 0 to 997 do
    One.add one (key i) (key i, float i);
    Two.add two (key i, key (i + 1)) i;
    Many.replace many [| key i; key (i + 1); key (i + 2) |] [ key i ]
  done;
  One.add one (key 0) (key 0, -1.);
  One.replace one (key 1) (key 1, -2.);
  One.remove one (ref 2);
  List.iter (fun i -> Ephemeron.K1.Bucket.add bucket (key i) i) [ 0; 1; 999 ];
  Raw.set_key raw 0 (Obj.repr (key 0)); Raw.set_key raw 1 (Obj.repr (key 999)); Raw.set_data raw (Obj.repr (String.make 1 'd'))

let[@inline never] report () =
  collect ();
  Printf.printf "%d %d %d, " (One.stats_alive one).num_bindings (Two.stats_alive two).num_bindings (Many.stats_alive many).num_bindings;
  List.iter (fun (_, x) -> Printf.printf "%g " x) (One.find_all one (ref 0) @ One.find_all (One.copy one) (ref 1));
  Printf.printf "%b %b %b, " (One.mem one (ref 2)) (Two.mem two (ref 600, ref 601)) (Many.mem many [| ref 3; ref 4 |]);
  Printf.printf "%b %b, " (Ephemeron.K1.Bucket.find bucket (key 1) = Some 1) (Ephemeron.K1.Bucket.find bucket (ref 1) = None);
  Printf.printf "%b %b %b\n" (Raw.check_key raw 0) (Raw.check_key raw 1) (Raw.check_data raw)

(* Each link's data is the next one's key. The links are made in a scattered order. *)
let[@inline never] chain () =
  let stops = Array.init 301 (fun i -> if i = 0 then key 5 else ref i) and last = Weak.create 1 in
  Weak.set last 0 (Some stops.(300));
  (List.init 300 (fun n -> let i = n * 77 mod 300 in Ephemeron.K1.make stops.(i) stops.(i + 1)), last)

let () =
  fill (); report ();
  Array.fill keys 500 500 None; report ();
  One.clean one; Printf.printf "%d\n" (One.length one);
  let links, last = chain () in
  collect (); Printf.printf "%b " (Weak.check last 0);
  keys.(5) <- None;
  collect (); Printf.printf "%b %d\n" (Weak.check last 0) (List.length (Sys.opaque_identity links));
  try ignore (Raw.get_key raw 2) with Invalid_argument name -> print_endline name
