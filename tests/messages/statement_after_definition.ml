let next n = n + 1
print_int (next 2)
