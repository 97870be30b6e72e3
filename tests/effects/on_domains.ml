(* Each domain has its own handlers. *)
effect Ask = sig val ask : unit -> int end

let asks = Sys.opaque_identity [| ask |]
let total mine = try for _ = 1 to 2000 with sum = 0 do sum + asks.(0) () done with effect ask (), k -> k mine
let domains = List.map (fun mine -> Domain.spawn (fun () -> total mine)) [ 1; 2; 3 ]
let () = List.iter (fun domain -> Printf.printf "%d\n" (Domain.join domain)) domains
