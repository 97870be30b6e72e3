(* A backtrace has the lines that ocamlopt shows when it inlines nothing, whatever mlc inlines. *)
exception Deep of int

let show f =
  match f () with
  | (_ : int) -> print_endline "no exception"
  | exception e ->
    let trace = Printexc.get_raw_backtrace () in
    print_endline (Printexc.to_string e);
    Array.iteri
      (fun position slot ->
        match (Printexc.Slot.format position slot, Printexc.Slot.location slot) with
        | Some line, Some place ->
          let at = Option.value (Printexc.Slot.name slot) ~default:"?" in
          Printf.printf "  %s %s %d:%d-%d:%d\n" (List.hd (String.split_on_char ' ' line)) at place.line_number
            place.start_char place.end_line place.end_col
        | _ -> ())
      (Option.value (Printexc.backtrace_slots trace) ~default:[||])

let bottom n = if n > 0 then raise (Deep n) else n
let tail n = bottom (n + 1)
let middle n = 1 + tail n
let rec descend n = if n = 0 then middle 1 else 2 * descend (n - 1)
let again n = try 1 + middle n with e -> print_string ""; raise e
let passing n = try 1 + middle n with Not_found -> 0
let replaced n = try middle n with Deep _ -> raise Exit
let saved n =
  match middle n with
  | n -> n
  | exception e ->
    let trace = Printexc.get_raw_backtrace () in
    (try ignore (bottom 1) with _ -> ());
    Printexc.raise_with_backtrace e trace

module Inner = struct
  let each f = 1 + f
    (Array.length Sys.argv)
end

let () =
  Printexc.record_backtrace true;
  show (fun () -> 1 + descend 2);
  show (fun () -> 1 + again 1);
  show (fun () -> 1 + passing 1);
  show (fun () -> 1 + replaced 1);
  show (fun () -> 1 + Inner.each (fun n -> 1 + bottom n));
  show (fun () -> 1 + saved 1);
  Printexc.record_backtrace false;
  show (fun () -> 1 + descend 2)
