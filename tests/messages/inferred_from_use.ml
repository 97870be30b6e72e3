let describe n =
  print_int (n + 1);
  print_string n
