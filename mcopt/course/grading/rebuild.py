"""Makes the notebook that is graded: the released one, with the student's own work set into it."""

import copy
import re
from collections.abc import Iterator

from nbformat import NotebookNode, from_dict
from nbformat.v4 import new_code_cell, new_notebook

from .pieces import Piece, names
from .placing import Work
from .template import Part, Template, label


def rebuild(template: Template, works: dict[str, Work], student_id: str) -> NotebookNode:
    """The notebook, drawing its numbers from ``student_id``.

    Every code cell that is to be run has a note for :mod:`.execute` under ``mcopt`` in its
    metadata: its ``part``, whether it is the student's ``own``, and any ``guard`` to call first.
    """
    everything = [piece for work in works.values() for piece in work.pieces]
    known: set[str] = set()
    cells: list[NotebookNode] = []
    for part in template.parts.values():
        work = works.get(part.name, Work())
        given = [c for c in part.cells if c.cell_type == "code" and c is not part.slot]
        local = set().union(*(names(cell.source)[0] for cell in given))
        known |= local
        order = _Order(work.pieces, everything, known, local)
        early, late = order.arrange(work.early), order.arrange(work.late)
        cells += _cells(part, work, early, late, student_id)
    for number, cell in enumerate(cells):
        cell["id"] = f"cell-{number}"
    return new_notebook(cells=cells, metadata=copy.deepcopy(template.metadata))


def words(part: Part, work: Work) -> str:
    """A student's answer in words. Failing any, what they wrote in code cells there."""
    text = "\n\n".join(dict.fromkeys(p.text for p in work.pieces if p.kind == "words"))
    code = "\n\n".join(p.text for p in work.pieces if p.kind == "code")
    return text or (f"```python\n{code}\n```" if code and part.is_words else "")


class _Order:
    """Brings forward the helpers and imports that stand below the code that needs them."""

    def __init__(self, near: list[Piece], far: list[Piece], known: set[str], local: set[str]):
        self.near, self.far, self.known, self.local = near, far, known, local
        self.done: set[Piece] = set()

    def arrange(self, pieces: list[Piece], depth: int = 0) -> list[Piece]:
        ordered = []
        for piece in pieces:
            if piece in self.done or piece.kind != "code":
                continue
            self.done.add(piece)
            for name in sorted(piece.needs) if depth < 50 else ():
                sources = [] if name in self.local else self.near
                sources = sources + ([] if name in self.known else self.far)
                ordered += self.arrange([p for p in sources if name in p.binds][:1], depth + 1)
            ordered.append(piece)
            self.known |= piece.binds
            self.local |= piece.binds
        return ordered


def _cells(
    part: Part, work: Work, early: list[Piece], late: list[Piece], student_id: str
) -> Iterator[NotebookNode]:
    own = [_noted(new_code_cell(piece.text), part, own=True) for piece in early + late]
    if part.is_checked and early and late:
        # Cells below the check may mend a wrong answer, but do not spoil a right one.
        own[len(early)].metadata.mcopt["guard"] = "hold"
    for original in part.cells:
        cell, name = copy.deepcopy(original), label(original)
        if original is part.slot and part.is_words:
            yield from own
            own = []
            cell.source = words(part, work) or cell.source
            if pictures := _pictures(work):
                cell["attachments"] = pictures
        elif original is part.slot:
            # The stub runs first, in case it defines something that the student has not kept.
            answer = _noted(cell, part, own=True)
            if own:
                if names(cell.source)[0] - part.answers:
                    yield _noted(new_code_cell(cell.source), part)
                *helpers, last = own
                answer.source, answer.metadata["mcopt"], own = last.source, last.metadata.mcopt, []
                yield from helpers
            else:
                answer.metadata.mcopt["own"] = False
        elif name == "_student":
            _noted(cell, part, guard="restore").source = f"student_id = {student_id!r}"
        elif cell.cell_type == "code" and not re.search("_after$|^_summary$", name):
            is_check = original is part.graded and part.is_checked
            _noted(cell, part, guard="prepare" if is_check else "restore")
        yield cell
    yield from own


def _noted(cell: NotebookNode, part: Part, own: bool = False, guard: str = "") -> NotebookNode:
    cell.metadata["mcopt"] = from_dict({"part": part.name, "own": own, "guard": guard})
    return cell


def _pictures(work: Work) -> NotebookNode:
    """The images pasted into an answer, such as a photograph of handwriting."""
    pictures = {}
    for piece in work.pieces:
        for name, bundle in piece.cell.attachments.items() if piece.kind == "words" else ():
            kinds = bundle.items() if isinstance(bundle, dict) else ()
            pictures[name] = {k: v for k, v in kinds if k[:6] == "image/" and isinstance(v, str)}
    return from_dict(pictures)
