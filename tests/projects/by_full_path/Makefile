# As under opam, the compiler that runs is not the first on PATH.
program: greeting.ml main.ml
	/usr/bin/ocamlopt -pp "sed s/NAME/world/" -c greeting.ml
	/usr/bin/ocamlopt -a -o greeting.cmxa greeting.cmx
	/usr/bin/ocamlopt -shared -o greeting.cmxs greeting.cmx
	rm -f greeting.cmt
	/usr/bin/ocamlopt -o $@ greeting.cmxa main.ml
