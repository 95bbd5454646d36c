"""What the book needs in order to print through LaTeX."""

from pathlib import Path

import matplotlib
from docutils import nodes
from sphinx import addnodes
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
    config.latex_domain_indices = False
    config.latex_table_style = ["booktabs"]
    config.latex_elements.update(
        preamble=config.latex_elements.get("preamble", "") + r"\usepackage{coursebook}",
        fontpkg=FONTS,
        fvset=r"\fvset{fontsize=\footnotesize}",  # 100 columns fit
        fncychap="",
        extraclassoptions="openany",
        papersize="a4paper",
        pointsize="11pt",
        makeindex="",
        printindex="",
    )


def number_by_chapter(app: Sphinx) -> None:
    """Theorems get the numbers that they have on the web. Here Sphinx does not count parts."""
    app.config.numfig_secnum_depth = 1


def adapt_to_paper(app: Sphinx, doctree: nodes.document, page: str) -> None:
    if app.builder.format != "latex":
        return
    app.config.numfig_secnum_depth = 2  # by chapter again: for LaTeX's equations, parts count
    for box in list(doctree.findall(nodes.admonition)):
        if "proof" in box["ids"]:  # a proof is running text, not a box with an empty title
            box.parent.replace(box, box.children)
    for file in list(doctree.findall(addnodes.start_of_file)):
        if file["docname"] == "Appendices":
            file.insert(0, nodes.raw("", r"\appendix", format="latex"))
        elif file["docname"] == "bibliography":  # LaTeX gives it a chapter of its own
            file.children = []


def setup(app: Sphinx) -> None:
    app.connect("config-inited", configure, priority=900)
    app.connect("builder-inited", number_by_chapter, priority=900)
    app.connect("doctree-resolved", adapt_to_paper)
