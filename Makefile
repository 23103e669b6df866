PYTHON ?= python3
BIN := .venv/bin

.PHONY: book test lab lint benchmarks notebooks requirements

book: .venv/ready
	$(BIN)/python -m predprey build

test: .venv/ready
	$(BIN)/python -m pytest

lab: .venv/ready
	$(BIN)/python -m predprey.tools.lab

lint: .venv/ready
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy

benchmarks: .venv/ready
	$(BIN)/python -m pip install --quiet -c requirements.txt -e ".[benchmarks]"
	$(BIN)/python benchmarks/run.py

notebooks: .venv/ready
	$(BIN)/python -m predprey.tools.notebooks

# Needs uv, which can pin for every system at once.
requirements:
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 --no-header --no-annotate -q -o requirements.txt

.venv/ready: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else "Python 3.11 or later is needed; try: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps -e .
	touch $@
