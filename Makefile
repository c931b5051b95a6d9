PYTHON ?= python3
BIN := .venv/bin
export DO_NOT_TRACK := 1
export OPENBLAS_NUM_THREADS := 1

.PHONY: run test lint install browser benchmark

run: install
	@$(BIN)/cohortes build $(if $(DATASET),"$(DATASET)")

# pytest builds several data sets, and every build runs the dbt tests.
test: lint .venv/clients browser
	$(BIN)/pytest -n 2 --dist loadgroup

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/sqruff lint models tests/data

benchmark: install
	$(BIN)/python benchmarks/run.py $(if $(MUNICIPALITIES),--municipalities) $(DATASET)

# The oldest client that a release claims, and the route that Superset takes.
.venv/clients: | install
	$(BIN)/pip install --quiet --disable-pip-version-check --no-warn-conflicts --target $@ \
		duckdb==1.0.0 duckdb-engine==0.17.0 sqlalchemy==2.0.36

# The report's tests use the system's Chromium, or else Playwright's own.
browser: install
	@command -v chromium > /dev/null \
		|| { [ "$$(id -u)" = 0 ] && apt-get update -qq && apt-get install -y -qq chromium > /dev/null; } \
		|| $(BIN)/playwright install chromium

install: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	@# The tests' second Lee-Carter. It asks for an older pandas, and runs on ours.
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt --no-deps pystmomo
	@touch $@
