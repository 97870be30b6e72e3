module Array = struct
  let get _ _ = "checked"
  let unsafe_get _ _ = "unchecked"
end

let which = ().(0)
