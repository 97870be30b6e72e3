module Buffer = Buffer
module Floats = Float.Array
module Inner = struct module Text = String module Queue = Queue end
