(* A library may declare and write events for tracing, in a program that never starts it. *)
open Runtime_events

type User.tag += Request

let () =
  let text = Type.register ~encode:(fun _ _ -> print_endline "encoded"; 0) ~decode:(fun _ _ -> "") in
  let event = User.register "server.request" Request text in
  User.write event "index";
  User.write (User.register "server.busy" Request Type.span) Begin;
  Printf.printf "%s %b\n" (User.name event) (User.tag event = Request);
  List.iter
    (fun name -> try ignore (User.register name Request Type.unit); print_endline "taken" with Invalid_argument why -> print_endline why)
    [ String.make 127 'a'; String.make 128 'a'; "a\000b" ]
