let cache = Hashtbl.create 16
