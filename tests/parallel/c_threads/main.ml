(* The program starts no thread itself. C does, and calls back from each while a stub waits in a blocking section. *)
external in_threads : int -> (int -> unit) -> unit = "in_threads"

let () =
  let results = Array.make 4 "" and lock = Mutex.create () and ids = ref [] in
  in_threads 4 (fun n ->
      let numbers = List.init 20_000 (fun i -> string_of_int (i * n)) in
      Thread.yield ();
      Gc.full_major ();
      Mutex.protect lock (fun () -> ids := Thread.id (Thread.self ()) :: !ids);
      results.(n) <- List.nth numbers 19_999);
  Array.iter print_endline results;
  Printf.printf "%d threads\n" (List.length (List.sort_uniq compare (Thread.id (Thread.self ()) :: !ids)))
