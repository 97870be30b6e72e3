let value = print_endline "beta"; Gamma.Seed.start * 10
