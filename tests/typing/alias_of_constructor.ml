type (_, _) eq = Refl : ('a, 'a) eq

let lift : type a b. (string, (a, b) eq) Either.t -> (string, (a list, b list) eq) Either.t = function
  | (Left _ | Right Refl) when false -> assert false
  | Left _ as same -> same
  | Right Refl as same -> same

let () = print_endline (if Either.is_right (lift (Right Refl)) then "right" else "left")
