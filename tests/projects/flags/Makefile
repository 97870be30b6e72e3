# Each unit is compiled with an option that changes what it means.
program: cyclic.cmx classic.cmx trusting.cmx unchecked.cmx list.cmx shadowed.cmx main.ml
	ocamlopt -w -a -rectypes -open Cyclic -o $@ $^

cyclic.cmx: FLAGS = -rectypes
classic.cmx: FLAGS = -nolabels
trusting.cmx: FLAGS = -noassert
unchecked.cmx: FLAGS = -unsafe
shadowed.cmx: list.cmx

%.cmx: %.ml
	ocamlopt -w -a $(FLAGS) -c $<
