exception Nothing_yet

let latest = ref Nothing_yet
let place = ref ""

let raised exn where =
  latest := exn;
  place := where

let raised_again exn where = if exn != !latest then raised exn where

let report exn =
  let where = if exn == !latest then "Raised at " ^ !place ^ "\n" else "" in
  CamlinternalExit.report exn;
  prerr_string where

let () = CamlinternalExit.handler := Some report
