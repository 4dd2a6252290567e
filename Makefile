PYTHON ?= python3
KICAD_PYTHON ?= /usr/bin/python3
BIN := .venv/bin
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)
APT_INSTALL = $(SUDO) apt-get update && $(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -y

.PHONY: demo test lint bench bench-kits check-one-way check-collapse kicad ngspice chromium

demo: .venv/installed ngspice
	$(BIN)/frame-analog compare lisowski

# Neighbouring tests share costly fixtures, and `worksteal` keeps them in one worker. The many Pythons that the tests
# start share their bytecode.
test: .venv/installed-test ngspice chromium
	OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= $(BIN)/pytest -n auto --dist worksteal

lint: .venv/installed-test node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	npm run --silent lint

bench: .venv/installed-bench ngspice chromium
	@$(BIN)/python -c "import openseespy.opensees" 2>/dev/null || { \
		echo "OpenSeesPy needs BLAS and LAPACK: installing them from the system's packages."; \
		$(APT_INSTALL) libblas3 liblapack3; }
	$(BIN)/python -m benchmarks.editor; editor=$$?; $(BIN)/python -m benchmarks.run && exit $$editor

.PHONY: check-influence
check-influence: .venv/installed ngspice
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m tests.solvers.influence.standing 200

kicad: .venv/installed ngspice
	@$(KICAD_PYTHON) -c "import pcbnew" 2>/dev/null || { \
		echo "KiCad is missing: installing it from the system's packages."; \
		$(APT_INSTALL) --no-install-recommends kicad; }
	$(BIN)/python -m benchmarks.kicad_check $(KICAD_PYTHON)

check-one-way: .venv/installed ngspice
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks.one_way

check-collapse: .venv/installed ngspice
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks.collapse_check

bench-kits: .venv/installed ngspice
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks.kits

ngspice:
	@command -v ngspice >/dev/null || { \
		echo "ngspice is missing: installing it from the system's packages."; $(APT_INSTALL) ngspice; }

# The headless shell is much the quicker, but not every system has a package of it.
chromium:
	@command -v chromium-headless-shell >/dev/null || command -v chromium >/dev/null || { \
		echo "Chromium is missing: installing it from the system's packages."; \
		$(APT_INSTALL) chromium-headless-shell || { $(APT_INSTALL) chromium; }; }

node_modules/.package-lock.json: package-lock.json
	@command -v npm >/dev/null || { \
		echo "npm is missing: installing it from the system's packages."; \
		$(APT_INSTALL) --no-install-recommends nodejs npm; }
	npm ci --no-audit --no-fund

$(BIN)/pip:
	@$(PYTHON) -c "import ensurepip" 2>/dev/null || { \
		echo "Python's venv module is missing: installing it from the system's packages."; \
		$(APT_INSTALL) python3-venv; }
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	@touch $@

.venv/installed-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable ".[$*]"
	@touch $@
