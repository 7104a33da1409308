PYTHON ?= python3
BIN := .venv/bin

OTHER = .venv/python$(shell $(PYTHON) -c 'import sys; print(sys.version_info[1])')
PAGE_TESTS := tests/explorer/server/test_internals.py tests/browser/test_frame.py \
	tests/browser/test_tune_files.py tests/browser/test_notebook.py

.PHONY: run test test-pages lint bench media

run: .venv/run.ready .venv/kernels.ready
	$(BIN)/minimax-explorer serve $(ARGS)

test: .venv/test.ready .venv/kernels.ready
	$(BIN)/python -m explorer.warmup
	$(BIN)/python -m pytest -n 2 --dist worksteal $(ARGS)

# On another Python, with no library that would hide a missing one: make test-pages PYTHON=python3.13
test-pages: .venv/test.ready .venv/kernels.ready
	$(PYTHON) -m venv $(OTHER)
	$(OTHER)/bin/python -m pip install --quiet --no-compile --editable '.[test-pages]'
	$(OTHER)/bin/python -m pytest -n 2 --dist worksteal $(PAGE_TESTS) $(ARGS)

lint: .venv/lint.ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-logo
	$(BIN)/mypy

bench: .venv/bench.ready .venv/kernels.ready
	$(BIN)/python -m benchmarks $(ARGS)

media: .venv/bench.ready .venv/kernels.ready
	$(BIN)/python -m scripts.record_media

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11 ...")'
	$(PYTHON) -m venv .venv

.venv/run.ready: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/lint.ready: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[lint]'
	@touch $@

.venv/test.ready .venv/bench.ready: .venv/%.ready: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	command -v chromium-headless-shell || command -v chromium || $(BIN)/playwright install chromium
	@touch $@

# Numba's cache misses a change in a file that a kernel only calls into, or takes a constant from.
.venv/kernels.ready: $(shell find algorithms -name '*.py' -not -path '*/stages/*') | $(BIN)/python
	find algorithms -name '*.nb[ic]' -delete
	@touch $@
