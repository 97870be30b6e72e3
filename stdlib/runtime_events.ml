module Type = struct
  type 'a t = unit
  type span = Begin | End

  let unit = ()
  let span = ()
  let int = ()
  let register ~encode:_ ~decode:_ = ()
end

module User = struct
  type tag = ..
  type 'value t = { name : string; tag : tag }

  let register name tag () =
    if String.length name >= 128 then
      invalid_arg "Runtime_events.User.register: maximum length for event name exceeded";
    if String.contains name '\000' then invalid_arg "Runtime_events.User.register: event name has null characters";
    { name; tag }

  let write _ _ = ()
  let name event = event.name
  let tag event = event.tag
end
