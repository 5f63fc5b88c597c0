# Each target installs the Python packages that it needs. PYTHON names the interpreter (3.11 or later).
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
NOTEBOOKS := $(sort $(wildcard notebooks/*.ipynb))
BUILD := jupyter-book build . --all -W -n --keep-going
OPEN := echo "Open $(CURDIR)/_build/html/index.html"
export PATH := $(BIN):$(PATH)

.PHONY: book preview pdf slides test lint notebooks assignments lab bench install clean

book: install  ## Execute the chapters that have changed, and render the book
	rm -rf _build
	"$(BIN)"/$(BUILD)
	@$(OPEN)

preview: .venv/for-reading  ## Render the book from the stored outputs
	TROPHICLAB_EXECUTE=off "$(BIN)"/$(BUILD)
	@$(OPEN)

pdf: .venv/for-reading  ## Typeset the stored outputs as dist/trophiclab.pdf
	"$(BIN)"/python book/_tools/make_pdf.py

slides: .venv/for-slides  ## Make a PowerPoint deck in dist/ for each week of the course
	"$(BIN)"/python book/_tools/make_slides.py

test: install  ## Test the package, then check every stored output of the notebooks
	"$(BIN)"/pytest
	"$(BIN)"/pytest --nbval --nbval-current-env $(NOTEBOOKS)

lint: install node_modules
	"$(BIN)"/ruff check .
	"$(BIN)"/ruff format --check .
	"$(BIN)"/mypy
	node_modules/.bin/eslint .
	"$(BIN)"/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml
	"$(BIN)"/check-jsonschema --builtin-schema vendor.citation-file-format CITATION.cff

notebooks: install  ## Execute the notebooks and store their outputs; NOTEBOOKS= picks some
	"$(BIN)"/python book/_tools/store_outputs.py $(NOTEBOOKS)

assignments: install  ## Make the student copies of the assignments
	"$(BIN)"/trophiclab release notebooks/assignments notebooks/assignments/student

lab: install
	"$(BIN)"/jupyter lab --LabApp.default_url=/lab/tree/notebooks

bench: install  ## Time each job beside its peer, and at ten times its size
	"$(BIN)"/python -m pip install --quiet --prefer-binary --editable ".[bench]"
	"$(BIN)"/python -m tests.benchmarks $(ONLY)

install: .venv/installed

.venv/installed: EXTRA := dev
.venv/for-reading: EXTRA := book
.venv/for-slides: EXTRA := book,slides
.venv/installed: INCLUDED := .venv/for-slides
.venv/installed .venv/for-reading .venv/for-slides: pyproject.toml
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'trophiclab needs Python 3.11 or later. Try: make PYTHON=python3.11')"
	test -x .venv/bin/python || $(PYTHON) -m venv .venv
	"$(BIN)"/python -m pip install --quiet --prefer-binary --editable ".[$(EXTRA)]"
	touch $@ .venv/for-reading $(INCLUDED)

node_modules: package.json
	@command -v npm >/dev/null || { echo "Linting the book's scripts needs Node.js, with npm."; exit 1; }
	npm install --silent --no-package-lock --no-audit --no-fund
	touch $@

clean:  ## Remove the book, its PDFs, its slides and the executed chapters that it keeps
	rm -rf _build .chapter_cache
	rm -f dist/trophiclab.pdf dist/trophiclab-solutions.pdf dist/trophiclab-[0-9]*.pptx
