PYTHON ?= python3
VENV ?= .venv
COQ_PROJECT ?= build/coq
BIN = $(VENV)/bin
PIP_INSTALL = -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: audit test lint coq have-coq wheel-check lowest mutation gallery record

audit: $(VENV)/core-installed
	$(BIN)/highway-verify audit

# Compiled first, for the many tests that start the program, in case Python may not write bytecode.
test: lint
	$(BIN)/python -m compileall -q highway_verify proofs
	$(BIN)/pytest -n auto --dist loadgroup

lint: $(VENV)/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

coq: have-coq $(VENV)/core-installed
	$(BIN)/highway-verify audit --coq $(COQ_PROJECT)
	$(MAKE) -C $(COQ_PROJECT)
	$(BIN)/pytest -m coq tests/coq

have-coq:
	@$(MAKE) --silent -f highway_verify/coq/library/Makefile.in have-coq

wheel-check: $(VENV)/dev-installed
	bash .ci/check-wheel $(BIN)/python

# In an environment of its own, with the least version of each dependency that pyproject.toml allows.
lowest:
	$(PYTHON) -m venv $(VENV)-lowest
	$(VENV)-lowest/bin/python $(subst constraints,constraints-lowest,$(PIP_INSTALL)) -e .
	$(VENV)-lowest/bin/pytest -q tests/test_smoke.py

mutation: $(VENV)/dev-installed
	$(BIN)/python $(PIP_INSTALL) -r benchmarks/mutation/requirements.txt
	$(BIN)/python benchmarks/mutation/edits.py
	$(BIN)/python benchmarks/mutation/run.py

gallery: $(VENV)/core-installed
	$(BIN)/python benchmarks/gate_gallery.py

record: $(VENV)/core-installed
	folder=$$(mktemp -d) && $(BIN)/highway-verify audit --export $$folder/export \
		&& $(BIN)/python tools/record_claims.py $$folder/export; status=$$?; rm -r $$folder; exit $$status

$(BIN)/python:
	$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/core-installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python $(PIP_INSTALL) -e .
	touch $@

$(VENV)/dev-installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python $(PIP_INSTALL) -e '.[cvc5,dask,dev,sdp]'
	touch $@ $(VENV)/core-installed
