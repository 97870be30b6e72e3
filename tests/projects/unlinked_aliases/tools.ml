open Names

let twice text = let buffer = Buffer.create 0 in Buffer.add_string buffer text; Buffer.(add_buffer buffer buffer; contents buffer)
let count () = Floats.length (Floats.make 3 0.)
