PYTHON ?= python3
BIN := .venv/bin

.PHONY: run compile quick test lint wheel

run: .venv/installed
	$(BIN)/panel serve app.py --address localhost --warm --show

# Once, before the tests: each of their processes would otherwise compile the same kernels.
compile: .venv/developer
	$(BIN)/flipscope compile

quick: compile
	$(BIN)/pytest --numprocesses 2 --dist worksteal --ignore tests/browser -m "not slow"

test: compile
	sh .ci/get_browsers.sh $(BIN)
	$(BIN)/pytest --numprocesses 2 --dist worksteal

lint: .venv/developer
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel: .venv/developer
	$(BIN)/python .ci/check_wheel.py

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	touch $@

.venv/developer: .venv/installed
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev,cluster]"
	touch $@
