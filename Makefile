PYTHON ?= python3
BIN := .venv/bin

.PHONY: figures install test lint bench publish

figures: install
	$(BIN)/nbsc run quick

install: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev]"
	$(BIN)/python -m nbsc._warmup
	touch $@

test: install
	$(BIN)/pytest --numprocesses 2 --dist worksteal

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

bench: install
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[bench]"
	$(BIN)/python benchmarks/speed.py $(CODES)

publish: install
	$(BIN)/nbsc run paper publish
	mv results/published/reproduction.md docs/reproduction.md
