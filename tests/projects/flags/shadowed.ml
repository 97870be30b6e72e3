let origin = List.origin
