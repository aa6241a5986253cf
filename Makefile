# Needs only make and Python 3.11 or later. Every target sets up .venv from pins.txt as far as it needs.

PYTHON ?= $(shell for python in python3 python3.13 python3.12 python3.11 python; do \
	$$python -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$python && break; done)
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint pins.txt
# Extra arguments for `make run` and `make test`, as in `make run ARGS="instance=ta081 algorithm=hga"`.
ARGS ?=
# The releases that `make release-check` compares with. benchmarks/release.py takes one of their folders in build/.
RELEASES ?= 295788d41a40ca5d38e492a42a65d74f7dce0d60 6334218ea706181fe5331b709c253114f8a6084b
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal
# Between them they run every kernel: those of lines, operators, trees, tours and plants.
KERNEL_TESTS := $(addprefix tests/, evaluation/test_kernels.py evaluation/test_splicing.py evaluation/test_plants.py \
	operators pipelines/loops pipelines/objectives/test_fronts.py pipelines/objectives/test_own.py)
# Without Python's own cache, each test that starts a process would compile the sources again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-slow lint bounds-check install-check release-check slurm-check windows-check fuzz pins

run: .venv/installed
	$(BIN)/flowshop $(ARGS)

test: .venv/installed-dev
	$(PYTEST) -m 'not slow' $(ARGS)

test-slow: .venv/installed-dev
	$(PYTEST) -m slow $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# numba checks no index unless it is told to.
bounds-check: .venv/installed-dev
	NUMBA_BOUNDSCHECK=1 $(PYTEST) $(KERNEL_TESTS) $(ARGS)

# A wheel and a git URL of the last commit, each in a clean environment: make install-check PYTHON=python3.13
install-check:
	bash tests/install.sh $(PYTHON)

# Each release fills a store; today's code compares it, starts from it and carries on with its work.
release-check: .venv/installed $(RELEASES:%=build/%/.venv/installed)
	for release in $(RELEASES); do $(BIN)/python tests/release/check.py build/$$release $(ARGS) || exit; done

build/%/.venv/installed:
	mkdir -p build/$*
	git archive --output build/$*.tar $*
	tar -xf build/$*.tar -C build/$*
	$(MAKE) -C build/$* .venv/installed

windows-check: .venv/installed
	bash tests/windows/run.sh build/windows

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
