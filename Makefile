PYTHON ?= python3
BIN := .venv/bin
export DO_NOT_TRACK := 1

.PHONY: run test lint install

run: install
	@$(BIN)/cohortes build $(if $(DATASET),"$(DATASET)")

# pytest builds several data sets, and every build runs the dbt tests.
test: lint
	$(BIN)/pytest -n 2 --dist loadgroup

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/sqruff lint models tests/data

install: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	@# The tests' second Lee-Carter. It asks for an older pandas, and runs on ours.
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt --no-deps pystmomo
	@touch $@
