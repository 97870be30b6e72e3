(* A constrained parameter tells every type inside it, even one whose variables it does not tell. *)
module Handle : sig
  type -'a t

  val make : string -> 'a t
  val name : 'a t -> string
end = struct
  type 'a t = string

  let make name = name
  let name handle = handle
end

type 'a several = 'a list constraint 'a = 'b Handle.t
type 'a both = 'b Handle.t * 'b Handle.t constraint 'a = 'b Handle.t option
type _ held = Held : 'b Handle.t -> 'b Handle.t held

class ['a] shelf =
  object
    constraint 'a = < handle : [> `Item ] Handle.t ; .. >
    val mutable items : 'a list = []
    method add item = items <- item :: items
    method names = List.map (fun item -> Handle.name item#handle) items
  end

class ['a] outline name =
  object
    method handle : [ `Item ] Handle.t = Handle.make name
    method count (shelf : 'a shelf) = List.length shelf#names
  end

(* `item` names itself, which is not the type of self: its subclasses are subtypes. *)
class item name =
  object
    inherit [item] outline name
  end

class ticked name =
  object
    inherit [item] outline name
    method tick = "x"
  end

let shelve (shelf : item shelf) any =
  shelf#add (any :> item);
  any

let () =
  let shelf = new shelf and (Held handle) = Held (Handle.make "held") in
  let plain = shelve shelf (new item "plain") and ticked = shelve shelf (new ticked "ticked") in
  let handles : _ several = [ handle ] and ((first, _) : _ both) = (handle, handle) in
  Printf.printf "%s %d %s\n" (String.concat "," shelf#names) (plain#count shelf) ticked#tick;
  Printf.printf "%d %s\n" (List.length handles) (Handle.name first)
