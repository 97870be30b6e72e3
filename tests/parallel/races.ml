(* Domains race on everything that is mutable, with no lock. Anything may be lost, but whatever is read was written. *)
type node = { label : string; weight : float; mutable next : node option }

let node n = { label = string_of_int n; weight = float n; next = None }
let is_whole { label; weight; _ } = float_of_string label = weight
let slots = Array.init 64 node
let table = Hashtbl.create 1 and text = Buffer.create 1 and items = Dynarray.create () and queue = Queue.create ()
let weak = Weak.create 8
let delayed = Array.make 8 (lazy (node 0))
let torn = Atomic.make 0
let check found = if not (is_whole found) then Atomic.incr torn
let survive work = try work () with Invalid_argument _ | Not_found | Queue.Empty | Lazy.Undefined -> ()

let race id () =
  for turn = 1 to 6000 do
    let at = turn * (id + 3) land 63 and made = node turn in
    Option.iter check slots.(at).next;
    slots.(at).next <- Some made;
    slots.(63 - at) <- made;
    Array.blit slots (at / 2) slots (at / 3) 20;
    Array.iter check (Array.sub slots (at / 2) 2);
    survive (fun () -> Hashtbl.replace table (turn land 127) made; check (Hashtbl.find table at));
    survive (fun () -> Buffer.add_string text made.label; Buffer.add_char text ' ');
    survive (fun () -> Dynarray.add_last items made; check (Dynarray.get_last items));
    survive (fun () -> Queue.add made queue; check (Queue.take queue));
    survive (fun () -> delayed.(at land 7) <- lazy (node at); check (Lazy.force delayed.(turn land 7)));
    Weak.set weak (at land 7) (Some made);
    Option.iter check (Weak.get weak (turn land 7));
    if turn land 255 = id then survive (fun () -> Hashtbl.reset table; Buffer.reset text; Dynarray.reset items)
  done

let () =
  List.iter Domain.join (List.init 8 (fun id -> Domain.spawn (race id)));
  Gc.full_major ();
  Array.iter check slots;
  Printf.printf "%d torn values\n" (Atomic.get torn)
