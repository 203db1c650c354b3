PYTHON ?= python3
BIN := .venv/bin

.PHONY: book chapter test lint lab handout bench binder-test lock clean

book: .venv/installed
	$(BIN)/jupyter-book build . --warningiserror --nitpick

# Builds and checks one chapter, as in `make chapter N=09`, or another page, as in N=glossary.
chapter: .venv/installed
	$(BIN)/python book/chapter.py $(N)

# The tests read the built book, so it comes first.
test: lint book
	$(BIN)/pytest

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lab: .venv/installed
	$(BIN)/jupyter lab notebooks

handout: .venv/installed
	$(BIN)/python book/handout.py handout

bench: .venv/installed
	$(BIN)/python -m benchmarks

# Installs from binder/ alone into a new environment, and runs every notebook there.
binder-test:
	$(PYTHON) -m venv --clear _build/binder
	_build/binder/bin/python -m pip install --quiet --requirement binder/requirements.txt
	_build/binder/bin/python -m benchmarks notebooks

.venv/installed: requirements.txt pyproject.toml
	$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'Python 3.11 or later is needed: make PYTHON=python3.11')"
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --requirement requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

# Pins requirements.txt again after a change to pyproject.toml. This target alone needs uv.
# Every Python gets the same versions, so that the tested numerics are the ones that readers run.
lock:
	uv pip compile pyproject.toml --all-extras --group book --group test --universal \
		--python-version 3.11 --fork-strategy fewest \
		--no-header --no-annotate --quiet --output-file requirements.txt

clean:
	rm -rf _build
