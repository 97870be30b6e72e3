let n = 3
if n > 2 then print_int n
