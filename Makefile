MLC := target/release/mlc
export PATH := $(CURDIR)/target/tools/node_modules/.bin:$(PATH)

.PHONY: build demo test generated threads lint bench bench-editor deb

build:
	scripts/install-packages build
	cargo build --release --locked

demo: build
	$(MLC) examples/shapes.ml -o target/shapes
	target/shapes

test:
	scripts/install-packages test
	cargo test --release --locked

# About 10,000 of these seeds are plain OCaml, and are compared with the ocamlopt on PATH.
SEEDS := 1000..12500
generated:
	scripts/install-packages build
	MLC_SEEDS=$(SEEDS) cargo test --release --locked --test generated compilers_agree -- --nocapture

threads: build
	scripts/install-packages test
	scripts/check-threads $(MLC)

lint:
	scripts/install-packages lint
	cargo fmt --check
	cargo clippy --all-targets --locked -- -D warnings
	shellcheck .ci/run scripts/check-threads scripts/install-packages scripts/make-deb scripts/with-ocaml
	test -x target/python/bin/mypy || { python3 -m venv target/python && target/python/bin/pip install --quiet ruff==0.8.4 mypy==1.14.1; }
	target/python/bin/ruff check --no-cache --line-length 120 benchmarks
	target/python/bin/mypy --strict --cache-dir target/mypy benchmarks

bench-editor: build
	python3 benchmarks/editor.py

bench: build
	python3 benchmarks/run.py
	python3 benchmarks/parallel.py

deb: build
	scripts/make-deb $(MLC) target
