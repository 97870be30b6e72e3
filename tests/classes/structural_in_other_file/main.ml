let text = User.text
let () = ignore Owner.marker
