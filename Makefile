PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test quick lint benchmark

run: .venv/run-ready
	$(BIN)/vopbrief app $(ARGS)

test: .venv/dev-ready
	$(BIN)/pytest -n 2 --dist worksteal $(ARGS)

quick: .venv/dev-ready
	$(BIN)/pytest -n 2 --dist worksteal -m "not slow and not hypothesis" $(ARGS)

lint: .venv/dev-ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/benchmark-ready
	for name in engine structures importing workbooks commands dashboard load; do $(BIN)/python -m benchmarks.$$name || exit 1; done

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed. Try: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/run-ready: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet -r requirements.txt -e .
	touch $@

.venv/%-ready: .venv/run-ready
	$(BIN)/python -m pip install --quiet -r requirements.txt -e '.[$*]'
	touch $@
