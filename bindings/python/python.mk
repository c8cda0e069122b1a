# The Python package. These targets need Python 3.10 or later, and fetch their tools with pip.

.PHONY: wheel test-python bench-python

PYTHON ?= python3
PYTHON_BUILT = $(abspath $(or $(CARGO_TARGET_DIR),target))/python
TOOLS = $(PYTHON_BUILT)/tools/bin
WHEEL = dist/subgoal-$(VERSION)-*-abi3-*.whl

$(TOOLS)/maturin:
	$(PYTHON) -m venv $(PYTHON_BUILT)/tools
	$(TOOLS)/pip install --quiet --disable-pip-version-check 'maturin>=1.9,<2'

wheel: $(TOOLS)/maturin
	rm -f $(WHEEL)
	$(TOOLS)/maturin build --profile $(PROFILE) --out dist

# Begins a recipe: installs the wheel and some packages in a new environment, outside the checkout.
in_new_environment = set -e; checkout=$$PWD; here=$$(mktemp -d); trap 'rm -rf "$$here"' EXIT; \
	$(PYTHON) -m venv "$$here/env"; export PATH="$$here/env/bin:$$PATH"; \
	pip install --quiet --disable-pip-version-check $(WHEEL) $1; cd "$$here"

# The installed wheel: its tests, the manual's examples, its linter and its types. Then the
# examples on an installation from the last commit, which is built without optimisation.
test-python: wheel
	$(CARGO) clippy --locked --package subgoal-python --features extension -- -D warnings
	$(call in_new_environment,pytest==9.2.0 ruff==0.17.8 mypy==2.5.0); \
	cp -R "$$checkout"/bindings/python/tests "$$checkout"/benches/*.py "$$checkout"/docs/python.md .; \
	pytest --quiet --doctest-glob=python.md --doctest-modules tests python.md --pyargs subgoal; \
	mypy --config-file "$$checkout/pyproject.toml" --package subgoal; \
	mypy --config-file "$$checkout/pyproject.toml" *.py; \
	python -m mypy.stubtest subgoal._native; \
	(cd "$$checkout"; ruff check --no-cache bindings benches; ruff format --no-cache --check bindings benches); \
	pip uninstall --quiet --yes subgoal; \
	CARGO_TARGET_DIR=$(PYTHON_BUILT)/git \
		MATURIN_PEP517_ARGS="--profile unoptimised" pip install --quiet --disable-pip-version-check "git+file://$$checkout"; \
	pytest --quiet --doctest-glob=python.md python.md

# make bench-python DATA=gppc-2014
bench-python: wheel
	data=$$(realpath "$(DATA)"); $(call in_new_environment,pyastar2d); \
	python "$$checkout/benches/python_path.py" "$$data/AcrosstheCape.map"
