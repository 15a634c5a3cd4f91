# Each target does its own set-up, into .venv.
PYTHON ?= python3
BIN := .venv/bin
JOBS ?= auto
BENCHMARKS ?= $(basename $(notdir $(shell grep -l '^if __name__ == "__main__"' benchmarks/*.py)))

.PHONY: run test test-all lint docs notebooks packages browsers container benchmark lock tools compile kernels

# Serve the dashboard and open it. For example: make run ARGS="--port 9000"
run: .venv/run.done
	$(BIN)/cvdash serve $(ARGS)

# The quick tests, which need only Python. For example: make test ARGS=tests/server JOBS=0
test: compile
	$(BIN)/pytest --numprocesses $(JOBS) --maxprocesses 4 --dist loadfile -m "not (tools or slow)" --durations 5 $(ARGS)

# Those and the rest: the slow ones, and the ones that drive a browser, Redis, nginx or Node, which this installs.
test-all: tools compile
	$(BIN)/pytest --numprocesses $(JOBS) --maxprocesses 4 --dist loadfile $(ARGS)

lint: tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npm run --silent lint

# Build the manual as a site. Any warning fails it. To read it, open build/site/index.html.
docs: .venv/dev.done
	$(BIN)/python -m sphinx --quiet --fail-on-warning --fresh-env --conf-dir docs/site --doctree-dir build/doctrees docs build/site

# Run the examples, which check their own claims. The files are left without outputs.
notebooks: compile
	$(BIN)/jupyter-execute examples/*.ipynb

# Install a wheel, the last commit through git, and the lowest versions declared. Each compiles the model again.
packages: tools compile
	$(BIN)/pytest --numprocesses $(JOBS) --maxprocesses 4 tests/install/check_*.py $(ARGS)

# A journey through every page in Firefox and WebKit. Needs Debian.
browsers: tools compile
	@sh tests/other_browsers/tools.sh
	$(BIN)/pytest tests/other_browsers/check_pages.py $(ARGS)

# Build the image, run it read-only, and time it. Needs root, and Debian or Ubuntu.
container: compile
	sh deploy/build-image.sh
	$(BIN)/python -m benchmarks.container

# For example: make benchmark BENCHMARKS="engine load"
benchmark: tools compile
	@for name in $(filter-out container,$(BENCHMARKS)); do \
		printf '\n== %s\n' $$name; $(BIN)/python -m benchmarks.$$name || exit; \
	done

# Pin what pyproject.toml asks for, keeping the pins that still fit. Needs uv.
PIN := uv pip compile --quiet --universal --python-version 3.11 --no-annotate --custom-compile-command "make lock"
lock:
	$(PIN) pyproject.toml --extra formats -o requirements.txt
	$(PIN) --group dev -c requirements.txt -o requirements-dev.txt \
		$$(sed -n 's/^\([^=]*\)==[^;]*$$/--no-emit-package \1/p' requirements.txt)

tools: .venv/dev.done
	@sh tests/tools.sh
	@$(MAKE) --no-print-directory --silent node_modules/.package-lock.json

# Once, and first, so that the tests' processes and servers do not each compile the model.
compile kernels: .venv/dev.done
	@$(BIN)/cvdash compile

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.13")'
	$(PYTHON) -m venv .venv

.venv/run.done: requirements.txt pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet -r requirements.txt --editable .
	@touch $@

.venv/dev.done: requirements-dev.txt .venv/run.done
	$(BIN)/pip install --quiet -r requirements.txt -r requirements-dev.txt
	@touch $@

node_modules/.package-lock.json: package-lock.json
	npm ci --no-audit --no-fund
