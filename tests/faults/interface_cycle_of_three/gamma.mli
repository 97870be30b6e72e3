module Seed : Alpha.S

val twice : Alpha.t -> int
