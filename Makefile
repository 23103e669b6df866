PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal
COMPILE := $(BIN)/uv pip compile pyproject.toml --universal --python-version 3.11 --no-header --no-annotate -q

.PHONY: book test test-book lab pdf lint benchmarks requirements

book: .venv/ready
	$(BIN)/python -m predprey_book build

test: .venv/dev
	$(PYTEST) -m "not book and not oldest"

test-book: .venv/dev
	$(PYTEST) -m book

lab: .venv/ready
	$(BIN)/python -m predprey_book lab

pdf: .venv/ready
	$(BIN)/python -m predprey_book pdf

lint: .venv/dev
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/lint-imports --no-cache

benchmarks: .venv/dev
	$(BIN)/python -m pip install --quiet -r requirements.txt -e ".[benchmarks]"
	$(BIN)/python benchmarks/run.py
	$(BIN)/python benchmarks/run.py --one-thread

# uv can pin for every system at once. Pins that still fit stay as they are.
requirements: .venv/dev
	set -e; pins=$$(mktemp -d); trap 'rm -r "$$pins"' EXIT; \
	grep -hv '^-' requirements*.txt >"$$pins/all"; \
	$(COMPILE) --extra dev -o "$$pins/all"; \
	$(COMPILE) -c "$$pins/all" -o "$$pins/book"; \
	(cat "$$pins/book"; echo "-e .") >requirements.txt; \
	(echo "-r requirements.txt"; grep -vxFf "$$pins/book" "$$pins/all") >requirements-dev.txt

.venv/ready: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else "Python 3.11 or later is needed; try: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	touch $@

.venv/dev: .venv/ready requirements-dev.txt
	$(BIN)/python -m pip install --quiet -r requirements-dev.txt
	touch $@
