PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
export PATH := $(abspath $(BIN)):$(PATH)

.PHONY: run test lint tables check-tables check-install bench setup clean

run: setup  ## Build an example
	$(BIN)/rotd build npk

test: $(VENV)/.dev setup  ## Run the tests
	$(BIN)/pytest -q -n auto

lint: $(VENV)/.dev  ## Check style and types
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

tables: setup  ## Regenerate docs/tables/
	sh tools/tables.sh

check-tables: setup  ## Fail if docs/tables/ is stale
	sh tools/tables.sh --check

check-install: $(VENV)/.dev  ## Install from a wheel and from git into clean environments
	sh tools/check_install.sh

bench: $(VENV)/.bench setup  ## Time rotd beside pyDOE3
	$(BIN)/python benchmarks/compare.py

# An editable install is not compiled by pip, and where bytecode is not cached that would slow every call.
setup: $(VENV)/.installed
	@$(BIN)/python -m compileall -q rotcli

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.dev $(VENV)/.bench: $(VENV)/.%: $(VENV)/.installed
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@

clean:
	rm -rf $(VENV) build dist out .hypothesis .mypy_cache .pytest_cache .ruff_cache
