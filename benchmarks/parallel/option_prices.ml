(* Prices options by simulation. Each domain draws from its own default generator, and floats cross function calls. *)
let domains = if Array.length Sys.argv > 1 then int_of_string Sys.argv.(1) else 2

type contract = { strike : float; volatility : float; payoff : strike:float -> float array -> float }

let mean path = Array.fold_left ( +. ) 0. path /. float (Array.length path)
let asian ~strike path = Float.max 0. (mean path -. strike)
let lookback ~strike path = Float.max 0. (Array.fold_left Float.max 0. path -. strike)
let knock_out ~strike path = if Array.exists (fun price -> price > 1.4 *. strike) path then 0. else asian ~strike path

let contracts =
  Array.init 96 (fun i ->
      { strike = 90. +. float (i mod 8 * 3); volatility = 0.1 +. (0.002 *. float i);
        payoff = [| asian; lookback; knock_out |].(i mod 3) })

(* Nearly normal, with a variance of one. *)
let shock () = (Random.float 1. +. Random.float 1. +. Random.float 1. -. 1.5) *. 2.

let price seed { strike; volatility; payoff } =
  Random.init seed;
  let steps = 64 and paths = 12_000 in
  let scale = volatility /. sqrt (float steps) in
  let path _ =
    let now = ref 100. in
    Array.init steps (fun _ -> now := !now *. (1. +. (scale *. shock ())); !now)
  in
  Seq.fold_left (fun sum path -> sum +. payoff ~strike path) 0. (Seq.init paths path) /. float paths

let () =
  let prices = Array.make (Array.length contracts) 0. and next = Atomic.make 0 in
  let rec work () =
    let i = Atomic.fetch_and_add next 1 in
    if i < Array.length contracts then (prices.(i) <- price i contracts.(i); work ())
  in
  let others = List.init (domains - 1) (fun _ -> Domain.spawn work) in
  work ();
  List.iter Domain.join others;
  Printf.printf "first %.4f, last %.4f, mean %.4f\n" prices.(0) prices.(95) (mean prices)
