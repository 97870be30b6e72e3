exception Nothing_yet

let latest = ref Nothing_yet
let place = ref ""
let caller = ref None

let raised exn where =
  latest := exn;
  place := where;
  caller := None

let raised_again exn where = if exn != !latest then raised exn where

let passed exn where =
  raised_again exn where;
  match !caller with None -> caller := Some where | Some _ -> ()

let report exn =
  let call = match !caller with Some where when where != !place -> "Called from " ^ where ^ "\n" | _ -> "" in
  let where = if exn == !latest then "Raised at " ^ !place ^ "\n" ^ call else "" in
  CamlinternalExit.report exn;
  prerr_string where

let () = CamlinternalExit.handler := Some report
