module Own = struct module List = struct let length _ = -2 end module Option = struct end end
module Later = struct include Own include Stdlib let inside = List.length [ 0; 0 ] end
module Earlier = struct include Stdlib include Own end
