# OCaml's linker leaves `names.cmx` in the archive, since it only has aliases, and `unused.cmx`, since only dead code
# names it.
program: names.cmx unused.cmx tools.cmx main.cmx
	ocamlopt -a -o parts.cmxa names.cmx unused.cmx tools.cmx
	ocamlopt -o $@ parts.cmxa main.cmx

tools.cmx: names.cmx
main.cmx: tools.cmx unused.cmx

%.cmx: %.ml
	ocamlopt -c $<
