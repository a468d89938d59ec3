PYTHON ?= python3
BIN = .venv/bin
# With setuptools' default editable install, an empty folder called fem or meshes beside a script hides our package.
INSTALL = -m pip install -q --config-settings editable_mode=compat

.PHONY: demo test test-long test-lowest lint docs benchmark

demo: .venv/.installed
	$(BIN)/bondline compare comparisons/examples/gfrp-udl.toml

PYTEST = $(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

test: .venv/.test
	$(PYTEST) -m "not long"

test-long: .venv/.test
	$(PYTEST) -m long

# The main job, on the lowest version that pyproject.toml allows of every library.
test-lowest: .venv/.lowest
	.venv/lowest/bin/pytest -q -W ignore::DeprecationWarning tests/product/test_main_job.py

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/.docs
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env --doctree-dir build/doctrees docs site

benchmark: .venv/.benchmark
	$(BIN)/python benchmarks/speed.py
	$(BIN)/python benchmarks/sample.py
	$(BIN)/python benchmarks/solid.py
	$(BIN)/python benchmarks/scaling.py
	$(BIN)/python benchmarks/debond_opensees.py
	$(BIN)/python benchmarks/debond_sample.py
	$(BIN)/python benchmarks/cracking_sample.py

.venv/.installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python $(INSTALL) -e .
	touch $@

.venv/.lowest: pyproject.toml .ci/lowest.py | .venv/.installed
	$(PYTHON) -m venv --clear .venv/lowest
	$(PYTHON) .ci/lowest.py > .venv/lowest/constraints.txt
	.venv/lowest/bin/python $(INSTALL) --no-compile -c .venv/lowest/constraints.txt -e ".[cluster]" pytest
	touch $@

.venv/.test .venv/.lint .venv/.docs .venv/.benchmark: .venv/.%: .venv/.installed
	$(BIN)/python $(INSTALL) -e ".[$*]"
	touch $@
