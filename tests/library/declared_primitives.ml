(* Libraries that extend OCaml's declare these for themselves. *)
external next : Random.State.t -> (int64[@unboxed]) = "caml_lxm_next" "caml_lxm_next_unboxed" [@@noalloc]
external argv : string array = "%sys_argv"
external get_argv : unit -> string array = "caml_sys_argv"
external mutex : unit -> Mutex.t = "caml_ml_mutex_new"
external try_lock : Mutex.t -> bool = "caml_ml_mutex_try_lock"
external unlock : Mutex.t -> unit = "caml_ml_mutex_unlock"
external domain : unit -> int = "caml_ml_domain_id" [@@noalloc]
external get : (float, 'b, 'c) Bigarray.Array2.t -> int -> int -> float = "caml_ba_get_2"

let () =
  let state = Random.State.make [| 1 |] in
  let twin = Random.State.copy state in
  Printf.printf "%b\n" (next state = Random.State.bits64 twin);
  Sys.argv.(0) <- "renamed";
  Printf.printf "%s %s\n" argv.(0) (get_argv ()).(0);
  let lock = mutex () in
  let first = try_lock lock in
  unlock lock;
  Printf.printf "%b %b %d\n" first (Mutex.try_lock lock) (domain ());
  Printf.printf "%g\n" (get (Bigarray.Array2.init Float64 C_layout 2 3 (fun i j -> float ((10 * i) + j))) 1 2)
