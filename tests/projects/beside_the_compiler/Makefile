# Finds the folder of the compiler, and takes OCaml's other tools from there.
BIN := $(dir $(shell command -v ocamlc))

program: words.mll
	$(BIN)ocamllex -q words.mll
	$(BIN)ocamlopt -o $@ words.ml
