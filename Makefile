# `make report` and `make test` need Python 3.11 or later and make. They install the rest.
ifeq ($(OS),Windows_NT)
PYTHON ?= python
BIN := .venv/Scripts
else
PYTHON ?= python3
BIN := .venv/bin
endif
# Unlike pip, uv compiles nothing unless asked. Where Python may not keep what it compiles, as in
# many containers, each start would then take seconds longer.
INSTALL = $(BIN)/python -m uv pip install --quiet --compile-bytecode --python .venv \
	--constraints constraints.txt

.PHONY: report test reference

report: .venv/installed
	$(BIN)/catchstats report

test: .venv/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile

# The manual's pages of tables, settings and the interface are made from their definitions.
reference: .venv/installed
	$(BIN)/python -m catchstats.cli.reference docs

.venv/has-uv:
	$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'catchstats needs Python 3.11 or later. Try: make PYTHON=python3.12')"
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv
	$(BIN)/python -c "open('$@', 'w')"

.venv/installed: .venv/has-uv pyproject.toml constraints.txt
	$(INSTALL) --editable .
	$(BIN)/python -m compileall -q catchstats
	$(BIN)/python -c "open('$@', 'w')"

.venv/installed-for-tests: .venv/installed
	$(INSTALL) --editable ".[test]"
	$(BIN)/python -c "open('$@', 'w')"
