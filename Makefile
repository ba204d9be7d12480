PYTHON ?= python3
BIN := .venv/bin

.PHONY: figures install test test-slow test-all lint bench docs publish

figures: install
	$(BIN)/nbsc run quick

install: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev]"
	$(BIN)/python -m compileall -q nbsc
	$(BIN)/python -m nbsc._warmup
	touch $@

test: install
	$(BIN)/pytest --numprocesses 2 --dist loadgroup -m "not slow"

test-slow: install
	$(BIN)/pytest --numprocesses 2 --dist loadgroup -m slow

test-all: test test-slow

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

bench: install
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[bench]"
	$(BIN)/python benchmarks/speed.py $(CODES)

docs: install
	$(BIN)/python docs/generate.py
	$(BIN)/nbsc run quick --rulegraph | dot -Tsvg -Grankdir=TB > docs/rulegraph.svg

publish: install
	$(BIN)/nbsc run paper publish
	cp results/paper/reproduction.md docs/reproduction.md
	$(BIN)/nbsc run frontier publish
	$(BIN)/nbsc run drive publish
