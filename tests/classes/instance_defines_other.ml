class C 'a = sig val c : 'a end
instance C int = struct
  let c = 0
  let helper = 1
end
