type id = int

let self () = 0
let self_index () = 0
let is_main_domain () = true
let cpu_relax () = ()
let before_first_spawn _ = ()

module DLS = struct
  type 'a key = { mutable value : 'a option; initial : unit -> 'a }

  let new_key ?split_from_parent:_ initial = { value = None; initial }
  let set key value = key.value <- Some value

  let get key =
    match key.value with
    | Some value -> value
    | None -> (
      let made = key.initial () in
      match key.value with Some meanwhile -> meanwhile | None -> set key made; made)
end
