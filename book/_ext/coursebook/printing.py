"""What the book needs in order to print through LaTeX."""

from pathlib import Path

import matplotlib
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config

FOLDER = Path(__file__).parent / "latex"

# Both fonts have Greek, subscripts and arrows. The one for code comes with matplotlib.
FONTS = r"""
\setmainfont{FreeSerif}[Extension=.otf, UprightFont=*, ItalicFont=*Italic,
  BoldFont=*Bold, BoldItalicFont=*BoldItalic]
\setsansfont{FreeSans}[Extension=.otf, UprightFont=*, ItalicFont=*Oblique,
  BoldFont=*Bold, BoldItalicFont=*BoldOblique]
\setmonofont{DejaVuSansMono}[Path=./, Extension=.ttf, Scale=0.8, UprightFont=*,
  ItalicFont=*-Oblique, BoldFont=*-Bold, BoldItalicFont=*-BoldOblique]
"""


def configure(app: Sphinx, config: Config) -> None:
    fonts = Path(matplotlib.get_data_path(), "fonts", "ttf").glob("DejaVuSansMono*.ttf")
    config.latex_additional_files = [str(path) for path in (*FOLDER.iterdir(), *fonts)]
    elements = config.latex_elements
    elements["preamble"] = elements.get("preamble", "") + r"\usepackage{coursebook}"
    elements.update(
        fontpkg=FONTS, fncychap="", papersize="a4paper", pointsize="11pt", printindex=""
    )


def adapt_to_paper(app: Sphinx, doctree: nodes.document, page: str) -> None:
    if app.builder.format != "latex":
        return
    for node in list(doctree.findall(nodes.math_block)):
        if r"\begin{longtable}" in node.astext():  # MyST-NB takes all LaTeX output for a formula
            node.replace_self(nodes.raw("", f"\n{node.astext()}\n", format="latex"))


def setup(app: Sphinx) -> None:
    app.connect("config-inited", configure, priority=900)
    app.connect("doctree-resolved", adapt_to_paper)
