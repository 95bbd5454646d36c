"""How the chapters' code runs, and how its values enter the prose."""

import ast
import hashlib
import json
import os
import re
from importlib.resources import files
from pathlib import Path

import sphinx.builders
from docutils import nodes
from jupyter_client.manager import AsyncKernelManager
from myst_nb.core.execute.inline import ModifiedNotebookClient
from myst_nb.core.variables import RetrievalError
from myst_nb.ext.eval import eval_warning, retrieve_eval_data
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.docutils import SphinxRole
from sphinx_proof.domain import ProofDomain
from traitlets import default


class Eval(SphinxRole):
    """Quote a computed value as ordinary text, with true minus signs and powers of ten."""

    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        document = self.inliner.document
        try:
            *_, output = retrieve_eval_data(document, f"__import__('json').dumps(str({self.text}))")
        except RetrievalError as error:
            return [], [eval_warning(f"{self.text}: {error}", document, self.lineno)]
        return typeset(json.loads(ast.literal_eval(output.data["text/plain"]))), []


def typeset(text: str) -> list[nodes.Node]:
    parts: list[nodes.Node] = []
    for i, part in enumerate(re.split(r"(?<![\w.])(-?\d+(?:\.\d*)?e[+-]\d+)", text)):
        if i % 2:
            digits, exponent = part.split("e")
            factor = "" if digits == "1" else rf"{digits} \times "
            parts.append(nodes.math(text=f"{factor}10^{{{int(exponent)}}}"))
        else:
            parts.append(nodes.Text(re.sub(r"(?<!\w)-(?=\d)", "−", part)))
    return parts


def run_removed_cells(app: Sphinx, page: str, source: list[str]) -> None:
    """MyST-NB runs a removed cell only on its way to a visible one, too late for the prose."""
    source[0] = re.sub(r"(?m)^(:tags:.*)remove-cell", r"\1remove-input, remove-output", source[0])


class EncryptedKernels(AsyncKernelManager):
    """Encrypts the traffic with kernels, each of which otherwise starts with a warning."""

    @default("transport_encryption")
    def _encrypt_where_possible(self) -> str:
        return "auto"


def prepare_kernels(app: Sphinx) -> None:
    """Kernels inherit this process's environment."""
    os.environ["MCOPT_BOOK"] = "latex" if app.builder.format == "latex" else "html"
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    ModifiedNotebookClient.kernel_manager_class = EncryptedKernels


def use_every_core(app: Sphinx) -> None:
    """Do what Sphinx's -j does, which Jupyter Book does not pass on."""
    app.parallel = min(os.cpu_count() or 1, 4)
    for name in ("sphinx_multitoc_numbering", "sphinx-mathjax-offline", "sphinx_jupyterbook_latex"):
        app.extensions[name].parallel_read_safe = True  # they keep no state, but do not say so
    ProofDomain.merge_domaindata = lambda *_: None  # sphinx-proof merges its labels elsewhere
    # Sphinx's own batches are alphabetical, and would give one core all of the chapters.
    sphinx.builders.make_chunks = lambda pages, _: [[page] for page in pages]


def outdated_pages(app: Sphinx, env: BuildEnvironment, *_: set[str]) -> set[str]:
    """Run every page again when the library, this extension or the output format has changed."""
    digest = hashlib.sha256(os.environ["MCOPT_BOOK"].encode())
    for root in (Path(str(files("mcopt"))), Path(__file__).parent):
        for path in sorted(root.rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts:
                digest.update(path.relative_to(root).as_posix().encode() + path.read_bytes())
    previous, env.library_digest = getattr(env, "library_digest", None), digest.hexdigest()
    return set() if previous == env.library_digest else set(env.found_docs)


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", prepare_kernels)
    app.connect("builder-inited", use_every_core)
    app.connect("builder-inited", lambda app: app.add_role("eval", Eval(), override=True))
    app.connect("source-read", run_removed_cells)
    app.connect("env-get-outdated", outdated_pages)
