effect Pick = sig val pick : unit -> 'a list end
let saved = ref []
let run body = try body () with effect pick (), k -> saved := [ k ]; k []
