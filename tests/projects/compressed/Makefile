# The C that OCaml's compiler-libs ask for.
program: main.ml
	ocamlopt -o $@ main.ml -cclib -lcomprmarsh -cclib -lzstd
