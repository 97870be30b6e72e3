# OCaml's linker leaves `names.cmx` in the archive, since it only has aliases.
program: names.cmx tools.cmx main.cmx
	ocamlopt -a -o parts.cmxa names.cmx tools.cmx
	ocamlopt -o $@ parts.cmxa main.cmx

tools.cmx: names.cmx
main.cmx: tools.cmx

%.cmx: %.ml
	ocamlopt -c $<
