# Each target first makes the environment in .venv. It needs Python 3.11 or later.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.ready
# `make book SOLUTIONS=no` leaves the worked solutions out of the exercise pages.
SOLUTIONS ?= yes
BUILD := MCOPT_SOLUTIONS=$(SOLUTIONS) "$(BIN)/jupyter-book" build book -W -n --keep-going

.PHONY: help book lab test lint pdf tex-packages requirements clean

help:
	@echo "make book   build the book in _build/html"
	@echo "make lab    open the exercises and the chapters in JupyterLab"
	@echo "make test   lint, build the book, and run the tests"
	@echo "make pdf    print the book to _build/mcopt.pdf (needs TeX Live)"

# requirements.txt is complete, and compiling on every core halves the time of the install.
$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit( \
		"mcopt needs Python 3.11 or later. Name one, as in: make book PYTHON=python3.12")'
	$(PYTHON) -m venv "$(VENV)"
	"$(BIN)/python" -m pip install --quiet --disable-pip-version-check \
		--no-deps --no-compile -r requirements.txt
	"$(BIN)/python" -m compileall -qq -j 0 -x /tests/ "$(VENV)/lib" || true
	touch "$@"

# Sphinx warns only about pages that it reads again, so a failed build must not be remembered.
book: $(READY)
	$(BUILD) || { rm -rf _build/.doctrees; exit 1; }

lab: $(READY)
	JUPYTER_CONFIG_PATH="$(CURDIR)/.binder/jupyter" "$(BIN)/jupyter-lab" $(LAB_OPTIONS)

lint: $(READY)
	"$(BIN)/ruff" format --check
	"$(BIN)/ruff" check
	"$(BIN)/mypy"

test: lint book
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 "$(BIN)/pytest" --quiet --numprocesses auto

# LaTeX has a build folder of its own, so that printing does not outdate the web pages.
pdf: tex-packages $(READY)
	$(BUILD) --builder latex --path-output _build/print || { rm -rf _build/print; exit 1; }
	cd _build/print/_build/latex && latexmk -pdfxe -silent -halt-on-error mcopt.tex \
		|| { grep -a -A 6 '^!' mcopt.log; exit 1; }
	@! grep -a 'Missing character' _build/print/_build/latex/mcopt.log
	cp _build/print/_build/latex/mcopt.pdf _build/mcopt.pdf

tex-packages:
	@missing=; \
	command -v xelatex >/dev/null || missing="$$missing texlive-xetex"; \
	command -v latexmk >/dev/null || missing="$$missing latexmk"; \
	for need in tabulary.sty:texlive-latex-extra pzdr.tfm:texlive-fonts-recommended \
		FreeSerif.otf:fonts-freefont-otf latinmodern-math.otf:fonts-lmodern \
		texgyretermes-math.otf:fonts-texgyre-math; do \
		kpsewhich "$${need%:*}" >/dev/null 2>&1 || missing="$$missing $${need#*:}"; \
	done; \
	test -z "$$missing" || { \
		echo "The PDF needs system packages that are missing. On Debian or Ubuntu:"; \
		echo "  sudo apt-get install --no-install-recommends$$missing"; \
		echo "Elsewhere, install all of TeX Live (on a Mac, MacTeX)."; exit 1; }

# Pin what pyproject.toml asks for. This needs uv. With UPGRADE=--upgrade it takes new releases.
requirements:
	uv pip compile pyproject.toml --all-extras --group book --group lab --group test $(UPGRADE) \
		--universal --python-version 3.11 --no-header --no-annotate --quiet -o requirements.txt
	echo "-e ." >> requirements.txt

clean:
	rm -rf _build book/exercises
