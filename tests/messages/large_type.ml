let table : (string, (int * float list) option) Hashtbl.t = Hashtbl.create 8
let copy : (string, (int * int list) option) Hashtbl.t = Hashtbl.copy table
