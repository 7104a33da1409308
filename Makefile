PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench media

run: .venv/run.ready .venv/kernels.ready
	$(BIN)/minimax-explorer serve $(ARGS)

test: .venv/test.ready .venv/kernels.ready
	$(BIN)/python -m explorer.warmup
	$(BIN)/python -m pytest -n 2 --dist worksteal $(ARGS)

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
