let length () = -3
