effect Fail = sig val fail : unit -> 'a end
let run body = try body () with effect fail (), k -> k 0
