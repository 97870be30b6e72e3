# Installs a library with its .cmt files and no source, behind the back of mlc, and then uses it.
REAL = env -u OCAMLPARAM /usr/bin/ocamlopt

program: main.ml
	mkdir -p installed/forms
	$(REAL) -w -a -bin-annot -c -I installed/forms -o installed/forms/forms.cmx forms.ml
	$(REAL) -a -o installed/forms/forms.cmxa installed/forms/forms.cmx
	ocamlopt -I installed/forms -o $@ forms.cmxa main.ml
