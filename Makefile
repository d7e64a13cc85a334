# Needs only make and Python 3.11 or later; choose one with `make demo PYTHON=python3.12`.
PYTHON ?= python3
PORT ?= 8001
DB ?= regolario.db
BIN := .venv/bin

# mypy can follow only a strict editable install. That links file by file, so it is renewed
# whenever the list of source files, or pyproject.toml, has changed.
SOURCES := app schema extract calc db web corpus
STATE := $(firstword $(shell (find $(SOURCES) -type f ! -name '*.pyc' | sort; cat pyproject.toml) | cksum))
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check \
	--config-settings editable_mode=strict --editable

.PHONY: demo install test lint docs benchmark clean

demo: install
	$(BIN)/regolario ingest --corpus --db "$(DB)"
	$(BIN)/regolario serve --db "$(DB)" --port $(PORT)

install: build/installed-$(STATE)

test: build/installed-$(STATE)-dev
	$(BIN)/pytest -n auto $(PYTEST_ARGS)

lint: build/installed-$(STATE)-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy -p regolario

docs: install
	$(BIN)/python docs/generate.py

benchmark: build/installed-$(STATE)-dev
	$(BIN)/python -m benchmarks $(BENCHMARK_ARGS)

clean:
	rm -rf .venv build regolario.egg-info

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
	"Python 3.11 or later is needed; name one, as in: make demo PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

build/installed-$(STATE): $(BIN)/pip
	@echo "Installing Regolario into .venv; the first time takes a few minutes."
	$(INSTALL) .
	@rm -f build/installed-* && touch $@

build/installed-$(STATE)-dev: $(BIN)/pip
	@echo "Installing Regolario and its test tools into .venv; the first time takes a few minutes."
	$(INSTALL) '.[dev]'
	@rm -f build/installed-* && touch $@ build/installed-$(STATE)
