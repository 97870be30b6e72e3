(* What libraries use of Domain and Mutex in a program that starts no other domain. *)
let attempt what work = print_endline (what ^ ": " ^ try work () with e -> Printexc.to_string e)

let () =
  let key = Domain.DLS.new_key ~split_from_parent:succ (fun () -> print_endline "made"; 1) in
  let unread = Domain.DLS.new_key (fun () -> print_endline "never"; 0.) in
  print_endline "before";
  Domain.DLS.set key (Domain.DLS.get key + Domain.DLS.get key);
  Domain.DLS.set unread 1.5;
  Printf.printf "%d %g %d %b\n" (Domain.DLS.get key) (Domain.DLS.get unread) (Domain.self () :> int) (Domain.is_main_domain ());
  let later = ref ignore in
  let tangled = Domain.DLS.new_key (fun () -> !later "inner"; "outer") in
  later := Domain.DLS.set tangled;
  attempt "set while it is made" (fun () -> Domain.DLS.get tangled);
  attempt "afterwards" (fun () -> Domain.DLS.get tangled);
  let mutex = Mutex.create () in
  attempt "unlock" (fun () -> Mutex.unlock mutex; "done");
  attempt "twice" (fun () -> Mutex.protect mutex (fun () -> Mutex.lock mutex; "done"));
  attempt "held" (fun () -> Mutex.protect mutex (fun () -> string_of_bool (Mutex.try_lock mutex)));
  attempt "free" (fun () -> string_of_bool (Mutex.try_lock mutex))
