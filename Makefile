# dbt 1.11 runs on Python 3.11 to 3.13.
FITS := import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 13))
PYTHON ?= $(shell for p in python3 python3.13 python3.12 python3.11 python; do \
	$$p -c '$(FITS)' 2> /dev/null && echo $$p && break; done)
BIN := .venv/bin
export DO_NOT_TRACK := 1
export OPENBLAS_NUM_THREADS := 1

.PHONY: run test studies lint install browser postgres superset r-client benchmark benchmark-publish forecasts \
	forecast-settings mutations validation-tables

run: install
	@$(BIN)/cohortes build $(if $(DATASET),"$(DATASET)")

# pytest builds several data sets, and every build runs the dbt tests.
test: lint .venv/clients browser postgres
	$(BIN)/pytest -n 2 --dist loadgroup -m "not study"

studies: install browser
	$(BIN)/pytest -n 2 --dist loadgroup -m study

# The tables that `make studies` left in target/studies, into docs/validation.md.
validation-tables: install
	$(BIN)/python validation/update_tables.py

mutations: install
	$(BIN)/python validation/mutations.py $(if $(SEED),--seed $(SEED)) $(if $(COUNT),--count $(COUNT)) $(FILES)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/sqruff lint models tests/data

benchmark: install
	$(BIN)/python benchmarks/run.py $(if $(MUNICIPALITIES),--municipalities) $(DATASET)

# The study of `trend` in docs/validation.md. DATA is the folder of real data.
forecasts: install
	$(BIN)/python validation/forecasts.py "$(DATA)" $(PLACES)

forecast-settings: install
	$(BIN)/python validation/forecast_settings.py "$(DATA)"

RELEASE ?= releases/latest

benchmark-publish: install postgres
	PYTHONPATH=validation $(BIN)/python benchmarks/publishing.py "$(RELEASE)"

# The dashboard in the real Superset, with each chart's figures checked, and a picture of it.
superset: install browser .venv/superset
	$(BIN)/python validation/superset_check.py .venv/superset/bin/superset "$(RELEASE)" .venv/dashboard.png

.venv/superset: | install
	$(PYTHON) -m venv $@
	$@/bin/pip install --quiet apache-superset==6.1.0 duckdb-engine rich cachetools flask-caching==2.3.1

r-client: .venv/r
	.venv/r/bin/Rscript validation/r_client.R "$(RELEASE)"

.venv/r: | install
	micromamba create --quiet --yes --prefix $(CURDIR)/$@ --channel conda-forge r-duckdb

# The oldest client that a release claims, and the route that Superset takes.
.venv/clients: | install
	$(BIN)/pip install --quiet --disable-pip-version-check --no-warn-conflicts --target $@ \
		duckdb==1.0.0 duckdb-engine==0.17.0 sqlalchemy==2.0.36

# The report's tests use the system's Chromium, or else Playwright's own.
browser: install
	@command -v chromium > /dev/null \
		|| { [ "$$(id -u)" = 0 ] && apt-get update -qq && apt-get install -y -qq chromium > /dev/null; } \
		|| $(BIN)/playwright install chromium

# The tests of `publish` start a server of their own, on loopback.
postgres:
	@ls /usr/lib/postgresql/*/bin/initdb > /dev/null 2>&1 || command -v initdb > /dev/null \
		|| { [ "$$(id -u)" = 0 ] && apt-get update -qq && apt-get install -y -qq postgresql > /dev/null; } \
		|| { echo "The tests need PostgreSQL's initdb. Install PostgreSQL."; exit 1; }

install: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	@$(or $(PYTHON),false) -c '$(FITS)' || { echo "cohortes needs Python 3.11, 3.12 or 3.13." \
		"Install one, or name it: make PYTHON=/path/to/python3.13"; exit 1; }
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	@# The tests' second Lee-Carter. It asks for an older pandas, and runs on ours.
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt --no-deps pystmomo
	@touch $@
