# Everything is built and installed in .venv. Needs Python 3.11 or later, make and a C++ compiler.
PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
export PATH := $(BIN):$(PATH)
INSTALL := @$(BIN)/python -m pip install --quiet --disable-pip-version-check
BUILD := $(abspath build/$(notdir $(abspath $(VENV))))
# Meson keeps this path, so an import can rebuild a kernel even where .venv is not on the PATH.
export CYTHON ?= $(BIN)/cython
# The editable install comes before PYTHONPATH, unless this is set.
NOT_EDITABLE := MESONPY_EDITABLE_SKIP=$(BUILD)
LEAN := $(shell sed 's/.*:v//' proofs_check/lean/lean-toolchain)

.PHONY: demo install test test-quick test-slow test-oldest test-newest lint docs proofs formal workflow
.PHONY: mutants sanitize packaging clean
.PHONY: gate baseline compare bench bench-compare bench-smoke bench-publish

TOWNS := examples/italian_towns.csv --columns latitude,longitude --metric haversine \
	--function population --descending --label name

demo: install $(VENV)/group-demo
	@mkdir -p demo
	$(BIN)/staircode compute $(TOWNS)
	$(BIN)/staircode decompose $(TOWNS) --quiet --top 5
	$(BIN)/staircode plot $(TOWNS) -o demo/towns.png
	$(BIN)/staircode plot $(TOWNS) --summand largest -o demo/summands.png --quiet
	$(BIN)/staircode explore $(TOWNS) -o demo/towns.html
	@echo "Open demo/towns.png and demo/summands.png for the pictures, and demo/towns.html to explore."

install: $(VENV)/installed
	@ninja --quiet -C $(BUILD)

test: install $(VENV)/group-test
	$(BIN)/python -m pytest $(or $(ARGS),-n auto)

test-quick: install $(VENV)/group-test
	$(BIN)/python -m pytest -n auto tests/agreement tests/pickles tests/test_layers.py tests/test_public_names.py \
		tests/test_docstrings.py tests/fast/spaces tests/fast/neighbours tests/fast/methods/test_shortcuts.py $(ARGS)

# The agreement tests, with each required package at the lowest version that pyproject.toml allows.
OLDEST := $(abspath build/oldest)
LOWEST = $(shell sed -n 's/^dependencies = //p' pyproject.toml | tr -d '[],"' | sed 's/>=/==/g')
test-oldest: install $(VENV)/group-test
	$(INSTALL) --no-compile --upgrade --no-warn-conflicts --target $(OLDEST) $(LOWEST)
	PYTHONPATH=$(OLDEST) STAIRCODE_EXPECT_VERSIONS='$(LOWEST)' $(BIN)/python -m pytest tests/agreement $(ARGS)

# A build of its own, on conda-forge's newest Python and the newest packages that pip finds for it.
test-newest:
	rm -rf build/newest .venv-newest build/.venv-newest
	micromamba create --yes --quiet --prefix build/newest --channel conda-forge python
	env -u CYTHON $(MAKE) test VENV=.venv-newest PYTHON=$(abspath build/newest)/bin/python

test-slow: install $(VENV)/group-test
	$(BIN)/python -m pytest -m slow $(ARGS)

lint: install $(VENV)/group-test $(VENV)/group-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check --exclude '*.md' .
	$(BIN)/cython-lint $(shell find fast proofs_check -name '*.pyx' -o -name '*.pxd')
	$(BIN)/mypy
	$(NOT_EDITABLE) PYTHONPATH=fast:reference:proofs_check $(BIN)/lint-imports --no-cache

docs: install $(VENV)/group-docs
	$(BIN)/python -m sphinx --builder html --fail-on-warning --quiet --doctree-dir build/doctrees docs build/docs
	@echo "Open build/docs/index.html."

proofs: install
	$(BIN)/staircode-proofs check

# The theorems in Lean: build them, audit them, and test the proved program against the library.
formal: install $(VENV)/group-test
	@command -v lake >/dev/null || { echo "make formal needs Lean's lake on the PATH. Install elan" \
		"(https://lean-lang.org/install), which fetches the version in proofs_check/lean/lean-toolchain, or run" \
		"'micromamba create -p DIR -c conda-forge lean4=$(LEAN)' and add DIR/bin to the PATH." >&2; exit 1; }
	cd proofs_check/lean && lake --version | grep -F 'Lean version $(LEAN)' \
		|| { echo "make formal needs Lean $(LEAN), but this is $$(lake --version)" >&2; exit 1; }
	cd proofs_check/lean && lake build && lake env lean Audit.lean
	STAIRCODE_REQUIRE_LEAN=1 $(BIN)/python -m pytest tests/formal $(ARGS)

workflow:
	actionlint .github/workflows/*.yml

# Mutation testing of the reference; see docs/ledger.md. It takes up to an hour, and resumes if stopped.
mutants: install $(VENV)/group-test
	$(INSTALL) -r tests/mutants-requirements.txt
	$(NOT_EDITABLE) $(BIN)/python -m tests.mutants $(ARGS)

# The agreement tests, on kernels built with AddressSanitizer, UBSan and bounds checks. Needs GCC.
SANITIZED := $(abspath build/sanitized)
sanitize: install $(VENV)/group-test
	$(INSTALL) --no-build-isolation --no-deps --upgrade --target $(SANITIZED) . -Cbuild-dir=build/sanitize \
		-Csetup-args=-Db_sanitize=address,undefined -Csetup-args=-Db_lundef=false \
		-Csetup-args=-Doptimization=0 -Csetup-args=-Dbounds_checks=true
	$(NOT_EDITABLE) PYTHONPATH=$(SANITIZED) STAIRCODE_EXPECT_UNDER=$(SANITIZED) \
		LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
		ASAN_OPTIONS=detect_leaks=0 UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1 \
		$(BIN)/python -m pytest -n auto --capture=sys tests/agreement \
		$(addprefix tests/fast/,methods/test_methods.py methods/test_shortcuts.py methods/test_screened.py \
		methods/test_nearest_older.py neighbours decomposition clustering \
		spaces/test_bad_input.py spaces/test_inputs.py storage graphs strata/test_batch.py readers/test_fuzz.py) \
		-k 'not equals_dense and not threads and not width'

# The last commit's sdist and manylinux wheel, in dist/. Each is installed and run, as is a git URL.
packaging: $(VENV)/group-build $(VENV)/group-packaging
	bash .ci/packaging

# The kernels for other machines and compilers; see docs/platforms.md.
CROSS := $(addprefix cross-,aarch64 standard strict windows mingw macos)
.PHONY: $(CROSS)
cross-windows cross-macos: $(VENV)/group-zig
$(CROSS): cross-%: install $(VENV)/group-test
	$(BIN)/python -m tests.machines $* $(ARGS)

# Counts of work, against those in asv_benchmarks/counters.json. `make baseline` renews them.
gate: install $(VENV)/group-test
	$(BIN)/python -m asv_benchmarks.gate

baseline: install $(VENV)/group-test
	$(BIN)/python -m asv_benchmarks.gate --renew

compare: install $(VENV)/group-peers
	$(BIN)/python -m asv_benchmarks.compare $(ARGS)

# asv builds each commit in an environment of its own. BENCH is a regular expression.
ASV := cd asv_benchmarks && $(BIN)/asv
BENCH ?= .
COMMITS ?= HEAD^!
BASE ?= main

bench: $(VENV)/group-asv
	$(ASV) machine --yes >/dev/null
	$(ASV) run --show-stderr --bench '$(BENCH)' $(ARGS) '$(COMMITS)'

bench-compare: $(VENV)/group-asv
	$(ASV) machine --yes >/dev/null
	$(ASV) continuous --factor 1.15 --show-stderr --bench '$(BENCH)' $(ARGS) $(BASE) HEAD

# Every benchmark once at a tiny size, on the working tree. It checks that they run, and nothing else.
bench-smoke: install $(VENV)/group-asv $(VENV)/group-peers $(VENV)/group-test
	$(ASV) machine --yes >/dev/null
	export STAIRCODE_BENCH_TINY=1; $(ASV) run --python=same --quick --dry-run --show-stderr

bench-publish: $(VENV)/group-asv
	$(ASV) publish

clean:
	rm -rf $(VENV) build demo dist

$(VENV)/created:
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) 'pip>=25.1'
	@touch $@

.PRECIOUS: $(VENV)/group-%
$(VENV)/group-%: pyproject.toml $(VENV)/created
	$(INSTALL) --group $*
	@touch $@

# Editable: Python is read from the checkout, and an import rebuilds the kernels that have changed.
$(VENV)/installed: pyproject.toml $(VENV)/group-build
	@echo "Compiling the kernels; the first time takes a minute or two."
	$(INSTALL) --no-build-isolation --editable . -Cbuild-dir=$(BUILD)
	@touch $@
