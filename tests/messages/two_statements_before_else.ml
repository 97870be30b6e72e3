let report n =
  if n < 0 then
    print_string "-";
    print_int (abs n)
  else print_int n
