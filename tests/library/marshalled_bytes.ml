(* Marshal writes OCaml's bytes for every kind of value, the library's own types included. *)
let show label ?(flags = []) value =
  match Marshal.to_string value flags with
  | text ->
    let copy = Marshal.from_string text 0 in
    Printf.printf "%s: %d %s %b %b\n" label (String.length text) (Digest.to_hex (Digest.string text))
      (compare copy value = 0) (Marshal.to_string copy flags = text)
  | exception failure -> Printf.printf "%s: %s\n" label (Printexc.to_string failure)

let copy (value : 'a) : 'a = Marshal.from_string (Marshal.to_string value [ Closures ]) 0
let attempt label f = Printf.printf "%s: %s\n" label (try f () with failure -> Printexc.to_string failure)

type wide = A of int | B of int | C of int | D of int | E of int | F of int | G of int | H of int | I of int | J of int
  | K of int | L of int | M of int | N of int | O of int | P of int | Q of int

exception Mine of int

let () =
  show "high tag" [ P 1; Q (-(1 lsl 30)); A (-(1 lsl 30) - 1) ];
  show "far sharing" (let all = Array.init 70_000 ref in (all, all.(0), all.(69_000), all.(69_999)));
  show "floats" (Array.init 300 float, Float.Array.make 0 0., Array.make 0 0.);
  show "huge block" (Array.make (1 lsl 22) 1);
  show "huge, for 32 bits" ~flags:[ Compat_32 ] (Array.make (1 lsl 22) 1);
  show "long, for 32 bits" ~flags:[ Compat_32 ] (String.make (1 lsl 24) 'x');
  show "native" (List.map Nativeint.of_int [ 1 lsl 31; -(1 lsl 31); max_int ]);
  show "predefined" (Failure "f", Not_found);
  show "weak" (Weak.create 1);
  show "function" [ succ ];
  show "channel" stdin;
  let open Bigarray in
  let array label kind items = show label (Array1.of_array kind fortran_layout items) in
  array "float16" float16 [| 1.5; -2. |]; array "float32" float32 [| 0.1 |]; array "float64" float64 [| 0.1; 3. |];
  array "int8" int8_signed [| -1 |]; array "char" char [| 'a'; 'b' |]; array "int32" int32 [| -5l |];
  array "int64" int64 [| -5L |]; array "int" int [| -(1 lsl 30) |]; array "wide int" int [| 1; 1 lsl 30 |];
  array "nativeint" nativeint [| 0x7FFF_FFFFn |]; array "wide nativeint" nativeint [| 0x8000_0000n |];
  array "complex32" complex32 [| Complex.i |]; array "complex64" complex64 [| Complex.i; Complex.one |];
  show "long dimension" (Array1.sub (Array1.init int16_unsigned c_layout 70_000 Fun.id) 7 65535);
  show "no dimension" (Array0.of_value int c_layout 3);
  show "three" (Array3.init int8_unsigned c_layout 2 0 4 (fun _ _ _ -> 0))

let () =
  let table = Hashtbl.create 1 in
  for i = 1 to 200 do Hashtbl.add table (string_of_int (i mod 90)) (float i) done;
  Hashtbl.remove table "7"; Hashtbl.replace table "8" 0.;
  show "table" table;
  let twin = copy table in
  for i = 1 to 500 do Hashtbl.replace twin (string_of_int i) 1. done;
  show "grown" twin;
  let module Numbers = Hashtbl.Make (struct type t = int let equal = ( = ) let hash n = 7 * n end) in
  show "functor's table" (Numbers.copy (Numbers.of_seq (Seq.init 100 (fun i -> (i, i)))));
  let ancient : (int, int) Hashtbl.t = Marshal.from_string (Marshal.to_string (1, [| Obj.repr 0; Obj.repr (7, 8, 0) |]) []) 0 in
  attempt "from OCaml 3" (fun () -> string_of_int (Hashtbl.find ancient 7));
  attempt "rebuilt" (fun () -> string_of_int (Hashtbl.find (Hashtbl.rebuild ancient) 7));
  let buffer = Buffer.create 4 in
  Buffer.add_string buffer "four";
  show "buffer" buffer;
  let twin = copy buffer in
  Buffer.add_string twin " and more"; Buffer.add_int16_be twin 0x2121; print_endline (Buffer.contents twin);
  Buffer.reset twin; Buffer.add_char twin 'x'; print_endline (Buffer.contents twin);
  let state = Random.State.make [| 1 |] in
  show "random" state;
  Random.set_state (copy state);
  Printf.printf "%d %d\n" (Random.int 1000) (Random.State.int (Random.State.split state) 1000);
  show "queue and stack" (Queue.of_seq (List.to_seq [ 1; 2 ]), Stack.of_seq (List.to_seq [ 3 ]))

let[@inline never] closures start =
  let counter = ref start in
  let rec even n = if n = 0 then !counter > 0 else odd (n - 1) and odd n = n > 0 && even (n - 1) in
  let next, add, pending, even = copy ((fun () -> incr counter; !counter), ( + ) !counter, lazy (!counter * 2), even) in
  Gc.minor ();
  let first = next () in
  Printf.printf "%d %d %d %b %d\n" first (add 1) (Lazy.force pending) (even 4) !counter

let () =
  let forced value = let suspension = lazy (Sys.opaque_identity value) in ignore (Lazy.force suspension); suspension in
  let all = (forced 1, forced 2.5, forced (String.make 1 's'), forced (forced (ref 4))) in
  show "lazy" all;
  let a, b, (lazy c), d = copy all in
  Printf.printf "%d %g %s %d %b\n" (Lazy.force a) (Lazy.force b) c !(Lazy.force (Lazy.force d)) (Lazy.is_val a);
  closures 10;
  print_endline (match copy (Mine 1) with Mine _ -> "the same constructor" | other -> string_of_bool (other = Mine 1));
  let text = Marshal.to_string (List.init 3 string_of_int) [] in
  let changed at char = String.mapi (fun i old -> if i = at then char else old) text in
  let read text = String.concat "" (Marshal.from_string text 0) in
  attempt "magic" (fun () -> read (changed 0 'x'));
  attempt "code" (fun () -> read (changed 20 '\031'));
  attempt "custom" (fun () -> read (String.sub text 0 20 ^ "\025_z\000" ^ String.make 20 '\000'));
  attempt "start" (fun () -> Marshal.from_string text (-1));
  attempt "no room" (fun () -> string_of_int (Marshal.to_buffer (Bytes.create 40) 1 20 0 []));
  attempt "just room" (fun () -> string_of_int (Marshal.to_buffer (Bytes.create 40) 1 21 0 []));
  List.iter (fun text ->
      Out_channel.with_open_bin "message" (fun channel -> output_string channel text);
      attempt "file" (fun () -> String.concat "" (In_channel.with_open_bin "message" input_value)))
    [ text; ""; String.sub text 0 3; String.sub text 0 18; String.sub text 0 25; "not it"; changed 20 '\031' ];
  Sys.remove "message"
