PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
OUT ?= results/quick
BASE ?= HEAD
SUMMARY ?= results/regress.md
RANGE ?= HEAD
CAP ?= 10
SEED ?= 1
export BENCH RELEASE OLD NEW

.PHONY: bench test test-slow lint check-wheel check-benchmarks compare peers targets million \
	release regress versions fuzz mutants dashboard history-pull history-push

bench: $(VENV)/.has-base
	$(BIN)/qsubstr bench quick --out $(OUT) --report

# Hundreds of tests start Python, so it must find bytecode, and start no idle threads.
test test-slow: export PYTHONDONTWRITEBYTECODE =
test test-slow: export OPENBLAS_NUM_THREADS = 1
test test-slow: export OMP_NUM_THREADS = 1

test: $(VENV)/.has-test $(VENV)/.tried-physical $(VENV)/.tried-qsim
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal

# In the order of the files, the longest tests start early.
test-slow: $(VENV)/.has-test $(VENV)/.has-track $(VENV)/.tried-physical $(VENV)/.tried-qsim
	$(BIN)/pytest -m slow -n 2 --dist loadfile --no-loadscope-reorder

lint: $(VENV)/.has-test $(VENV)/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml
	$(BIN)/check-jsonschema --builtin-schema vendor.citation-file-format --force-filetype yaml CITATION.cff

check-wheel: $(VENV)/.has-lint
	bash .ci/check-wheel $(BIN)/python

# Every benchmark once at its smallest size, in this environment.
check-benchmarks: export QSUBSTR_SMALLEST = 1
check-benchmarks: $(VENV)/.has-track $(VENV)/.has-peers
	$(BIN)/asv check --python=same
	$(BIN)/asv run --python=same --quick --show-stderr
	$(BIN)/pytest benchmarks/local --benchmark-disable
	$(MAKE) peers targets

compare: $(VENV)/.has-track
	$(BIN)/pytest benchmarks/local --benchmark-columns=min,median,rounds --benchmark-sort=min $(ARGS)

peers: $(VENV)/.has-peers
	$(BIN)/python -m benchmarks.published.reversible
	$(BIN)/python -m benchmarks.published.simulators
	$(BIN)/python -m benchmarks.published.classical
	$(BIN)/python -m benchmarks.published.genomes
	$(BIN)/python -m benchmarks.published.kmer
	$(BIN)/python -m benchmarks.published.t_counts

targets: $(VENV)/.has-base
	@for name in depth misses kernel estimates lookup growth reading overhead noise_threshold; do \
		$(BIN)/python -m benchmarks.published.$$name || exit; \
	done

million: $(VENV)/.has-base
	$(BIN)/python -m benchmarks.published.million $(ARGS)

release: $(VENV)/.has-base
	$(BIN)/python -m benchmarks.published.release

regress: $(VENV)/.has-track
	$(BIN)/python -m benchmarks.regress '$(BASE)' --out '$(SUMMARY)'

versions: $(VENV)/.has-track
	$(BIN)/python -m benchmarks.regress.versions '$(PACKAGE)' --old "$$OLD" --new "$$NEW" \
		--commit '$(BASE)' --out '$(SUMMARY)'

fuzz: $(VENV)/.has-base
	$(BIN)/python -m benchmarks.readers.fuzz --seed '$(SEED)' $(ARGS)

mutants: $(VENV)/.has-track
	$(BIN)/python -m benchmarks.mutants --seed '$(SEED)' $(ARGS)

dashboard: $(VENV)/.has-track
	$(BIN)/python -m benchmarks.dashboard --range '$(RANGE)' --cap '$(CAP)'

history-pull history-push: history-%:
	PYTHON='$(PYTHON)' bash .ci/history $*

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("error: qsubstr needs Python 3.11 or later. Name one with PYTHON=.")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

# qdk and qsimcirq have no wheel for some systems. Only CI insists on them.
$(VENV)/.tried-%: pyproject.toml | $(VENV)/.has-test
	$(BIN)/python -m pip install --quiet --editable '.[$*]' || \
		{ [ -z "$$CI" ] && echo "The extra $* cannot be installed here, so its tests will be skipped."; }
	@touch $@

# Some tracked benchmarks need those two as well, and are skipped without them.
$(VENV)/.has-track: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[track,physical,qsim]' || \
		$(BIN)/python -m pip install --quiet --editable '.[track]'
	@touch $@ $(VENV)/.has-base

# One stamp for each extra of pyproject.toml, so that a target installs only what it uses.
$(VENV)/.has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	@touch $@ $(VENV)/.has-base
