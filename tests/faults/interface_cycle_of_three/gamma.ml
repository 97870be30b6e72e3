module Seed = struct let start = print_endline "gamma"; 3 end
module type Whole = module type of Alpha

let twice (given : Alpha.t) = Alpha.plus given.count given.count
