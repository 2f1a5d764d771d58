PYTHON ?= python3
BOOK := .venv-book/bin
TEST := .venv-test/bin
DEV := .venv-dev/bin
SITE := _build/html
PREVIEW ?= _build/preview

.PHONY: book book-full page test lab lint check-site check-install check-lowest record check-record clean
.PRECIOUS: .venv-%/installed

# Reruns the four papers, and shows the recorded benchmarks.
# The notebooks' kernel is the first `python` on PATH.
book: .venv-book/installed
	rm -rf _build
	PATH="$(CURDIR)/$(BOOK):$$PATH" jupyter-book build . --all -W -n --keep-going

# Reruns the benchmarks too.
book-full:
	ECGWAVE_RECORDED=0 $(MAKE) book

# Runs only the chapters in PAGES, as in `make page PAGES=he2015`. The others keep just their text.
page: .venv-book/installed
	$(if $(PAGES),,$(error name the chapters to run, as in `make page PAGES=he2015`))
	rm -rf $(PREVIEW)/_build
	ECGWAVE_PAGES="$(PAGES)" PATH="$(CURDIR)/$(BOOK):$$PATH" \
	jupyter-book build . --path-output $(PREVIEW) -W -n --keep-going

test: .venv-test/installed
	$(TEST)/python -m pytest -n auto

# The notebooks come from a build; without one, a quick build on the recorded run will do.
# Notebooks already in notebooks/ are yours, and are left as they are.
lab: .venv-book/installed
	test -d $(SITE)/notebooks || ECGWAVE_RECORDED=1 $(MAKE) book
	mkdir -p notebooks
	for f in $(SITE)/notebooks/*.ipynb; do test -e "notebooks/$${f##*/}" || cp "$$f" notebooks; done
	$(if $(ECGWAVE_DATA),ECGWAVE_DATA="$$(cd "$$ECGWAVE_DATA" && pwd)") \
	PATH="$(CURDIR)/$(BOOK):$$PATH" jupyter lab notebooks $(LAB_OPTIONS)

lint: .venv-dev/installed
	$(DEV)/ruff check .
	$(DEV)/ruff format --check .
	$(DEV)/mypy

# These two need a built book.
check-site: .venv-dev/installed
	$(DEV)/python -m pytest -n auto -m site tests/book tests/figures

check-install: .venv-dev/installed
	$(DEV)/python -m pytest -n auto -m install tests/book

check-lowest: .venv-lowest/installed
	.venv-lowest/bin/python -m pytest -n auto

record: .venv-book/installed
	$(BOOK)/python -m ecgwave.studies.record

check-record: .venv-book/installed
	$(BOOK)/python -m ecgwave.studies.record --check

clean:
	rm -rf _build .venv-book .venv-test .venv-dev .venv-lowest

.venv-lowest/installed: pyproject.toml
	$(PYTHON) -m venv --clear .venv-lowest
	$(PYTHON) .ci/lowest.py > .venv-lowest/pins.txt
	.venv-lowest/bin/python -m pip install --quiet --constraint .venv-lowest/pins.txt --editable '.[test]'
	touch $@

.venv-%/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "ecgwave needs Python 3.11 or later: pass PYTHON=...")'
	$(PYTHON) -m venv --clear .venv-$*
	.venv-$*/bin/python -m pip install --quiet --constraint constraints.txt --editable '.[$*]'
	touch $@
