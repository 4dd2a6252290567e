PYTHON ?= python3
BIN := .venv/bin
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)
APT_INSTALL = $(SUDO) apt-get update && $(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -y

.PHONY: demo test lint bench bench-kits check-one-way check-collapse kicad kicad-cli ngspice chromium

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

kicad: .venv/installed ngspice kicad-cli
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks.kicad_check

check-one-way: .venv/installed ngspice
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks.one_way

check-collapse: .venv/installed ngspice
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks.collapse_check

KITS := OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks.kits
SMALL_KITS := portal continuous-beam
bench-kits: .venv/installed ngspice
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks.star_kits
	$(KITS) --faults 0 --stars
	$(KITS) --builds 0 --tolerance 1 --faults 4 --measuring lisowski --direct $(SMALL_KITS) --stars $(SMALL_KITS)
	$(KITS) --builds 0 --tolerance 1 --faults 14 --measuring lisowski irregular-1 --kinds "misplaced end"

ngspice:
	@command -v ngspice >/dev/null || { \
		echo "ngspice is missing: installing it from the system's packages."; $(APT_INSTALL) ngspice; }

# Debian 12 has KiCad 9 only in its backports, which apt passes over unless it is asked for the version.
HAS_KICAD = [ "$$(kicad-cli version 2>/dev/null | cut -d. -f1)" -ge 9 ] 2>/dev/null
kicad-cli:
	@$(HAS_KICAD) || { \
		echo "KiCad 9 is missing: looking for it in the system's packages."; \
		$(SUDO) apt-get update; \
		version=$$(apt-cache madison kicad | awk '/Packages/ && $$3 + 0 >= 9 { print $$3; exit }'); \
		[ -n "$$version" ] && { $(APT_INSTALL) --no-install-recommends "kicad=$$version"; }; } || { \
		echo "KiCad 9 or later cannot be had from this system's package sources. Install it, and run this again."; \
		echo "On Debian 12, enabling the backports is enough: https://backports.debian.org/Instructions/"; \
		exit 1; }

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
