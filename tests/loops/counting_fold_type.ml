let total =
  for i = 1 to 3 with sum = 0 do
    string_of_int (sum + i)
  done
