[@@@mlc.any_order]
class Size 'a = sig val size : 'a -> int end
instance Size int = struct let size n = n * unit_size end
let () = print_int (size 1)
let unit_size = int_of_string "4"
