# Needs only make and Python 3.11 or later. Every target sets up .venv from pins.txt as far as it needs.

PYTHON ?= $(shell for python in python3 python3.13 python3.12 python3.11 python; do \
	$$python -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$python && break; done)
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint pins.txt
# Extra arguments for `make run` and `make test`, as in `make run ARGS="instance=ta081 algorithm=hga"`.
ARGS ?=
# The release that `make release-check` and benchmarks/release.py compare with.
RELEASE ?= 295788d41a40ca5d38e492a42a65d74f7dce0d60

.PHONY: run test lint bounds-check install-check release-check slurm-check fuzz pins

run: .venv/installed
	$(BIN)/flowshop $(ARGS)

test: .venv/installed-dev
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/python .ci/imports.py

# numba checks no index unless it is told to.
bounds-check: .venv/installed-dev
	NUMBA_BOUNDSCHECK=1 $(BIN)/pytest --numprocesses auto --maxprocesses 4 tests/evaluation/test_kernels.py \
		-k 'not wide_lanes'

# A wheel and a git URL of the last commit, each in a clean environment: make install-check PYTHON=python3.13
install-check:
	bash tests/install.sh $(PYTHON)

# The release fills a store; today's code compares it, starts from it and resumes its sweep.
release-check: .venv/installed build/$(RELEASE)/.venv/installed
	$(BIN)/python tests/release/check.py build/$(RELEASE) $(ARGS)

build/$(RELEASE)/.venv/installed:
	mkdir -p build/$(RELEASE)
	git archive --output build/$(RELEASE).tar $(RELEASE)
	tar -xf build/$(RELEASE).tar -C build/$(RELEASE)
	$(MAKE) -C build/$(RELEASE) .venv/installed

slurm-check: .venv/installed-dev
	bash tests/slurm/run.sh

fuzz: .venv/installed-dev
	$(INSTALL) atheris
	$(BIN)/python tests/fuzz/readers.py -max_total_time=60

# Run it on Python 3.11, whose newest packages also install on later versions.
pins:
	scratch=$$(mktemp -d) && trap 'rm -rf "$$scratch"' EXIT && $(PYTHON) -m venv "$$scratch" && \
	"$$scratch/bin/pip" install --quiet --editable '.[dev]' && \
	{ grep '^#' pins.txt; "$$scratch/bin/pip" freeze --all --exclude pip --exclude-editable; } > "$$scratch/pins" && \
	cp "$$scratch/pins" pins.txt

$(BIN)/pip:
	@test -n "$(PYTHON)" || { echo "flowshop needs Python 3.11 or later: make PYTHON=/path/to/python"; exit 1; }
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml setup.py pins.txt | $(BIN)/pip
	@echo "Installing into .venv. The first time takes a few minutes."
	$(INSTALL) --editable .
	@touch $@

.venv/installed-dev: pyproject.toml setup.py pins.txt | $(BIN)/pip
	@echo "Installing into .venv. The first time takes a few minutes."
	$(INSTALL) --editable '.[dev]'
	@touch .venv/installed $@
