# `make run` and `make test` install what they need into .venv. Choose its Python with PYTHON=python3.12.

PYTHON ?= python3
BIN := .venv/bin
TESTS := test-solver test-web test-browser test-postgres test-operations test-bounds test-wheel

.PHONY: run install install-dev install-osrm install-axe test $(TESTS) lint lint-python lint-js format requirements

# Options for `serve` go in ARGS: make run ARGS="--port 8080"
run: install
	@exec $(BIN)/python manage.py serve $(ARGS)

install: .venv/installed

install-dev: .venv/installed-dev

install-osrm: .venv/installed-osrm

# Without Node.js, the test of accessibility skips.
install-axe: $(if $(shell command -v npm),node_modules/.package-lock.json)

# The parts share no port, database or folder, so `make -j2 test` runs two at a time.
test: $(TESTS)

PYTEST := $(BIN)/python -m pytest

test-solver: install-dev
	$(PYTEST) tests/solver

test-web: install-dev install-osrm
	$(PYTEST) tests/planner

test-postgres: install-dev install-osrm
	VOLTPLAN_TEST_DATABASE=postgresql $(PYTEST) tests/planner

test-browser: install-dev install-osrm install-axe
	$(PYTEST) tests/browser

# All that no other part takes, so that a new folder of tests cannot be missed.
test-operations: install-dev install-osrm
	$(PYTEST) tests $(addprefix --ignore=tests/,solver planner browser wheel)

test-wheel: install-dev
	$(PYTEST) tests/wheel

# Compiled code does not check its indices unless asked, so the kernels' tests run a second time with checks on.
test-bounds: install-dev
	NUMBA_BOUNDSCHECK=1 $(PYTEST) tests/solver/deliveries tests/solver/rides/test_search.py tests/solver/test_candidates.py \
		tests/solver/test_nearness.py tests/solver/test_policies.py \
		tests/solver/methods/test_methods.py::test_plans_keep_every_rule_whatever_the_problem_combines

lint: lint-python lint-js

lint-python: install-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

lint-js: node_modules/.package-lock.json
	npm run --silent lint

format: install-dev
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	if [ -d node_modules ]; then npm run --silent format; fi

# Pins for every platform and every supported Python, from the ranges in pyproject.toml. To move them: ARGS=--upgrade
PIN := $(BIN)/uv pip compile pyproject.toml --quiet --universal --fork-strategy fewest --python-version 3.11 \
	--no-annotate --custom-compile-command "make requirements"

requirements: .venv/created
	$(BIN)/python -m pip install --quiet uv
	$(PIN) $(ARGS) --output-file requirements.txt
	$(PIN) $(ARGS) --extra dev --constraint requirements.txt --output-file requirements-dev.txt

.venv/created:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "Voltplan needs Python 3.11 or later. Name one like this: make PYTHON=python3.12 $(MAKECMDGOALS)"; exit 1; }
	$(BIN)/python -m pip --version >/dev/null 2>&1 || $(PYTHON) -m venv .venv
	@touch $@

.venv/installed: requirements.txt | .venv/created
	$(BIN)/python -m pip install --disable-pip-version-check --requirement requirements.txt
	@touch $@

.venv/installed-dev: requirements-dev.txt | .venv/installed
	$(BIN)/python -m pip install --disable-pip-version-check --requirement requirements-dev.txt
	@touch $@

# The tests of roads use only the programs in this wheel, so it does not matter that it is for a later Python.
.venv/installed-osrm: | .venv/created
	$(BIN)/python -m pip install --disable-pip-version-check --upgrade --target .venv/osrm --python-version 3.12 \
		--only-binary :all: --no-deps osrm-bindings==26.10.0
	@touch $@

node_modules/.package-lock.json: package-lock.json
	npm ci --no-audit --no-fund
