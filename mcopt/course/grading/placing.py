"""Works out which exercise each piece of a submission belongs to.

The evidence, strongest first, is a cell's label, its standing between an exercise's opening and
its check, the variables that it sets, and the last landmark above it. How well an answer scores
is never evidence.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ..notebooks import TEXT_STUB
from .pieces import Piece, cut, names, statements
from .submission import Cell
from .template import Part, Template, squeezed

#: The line below an exercise's heading.
_BYLINE = re.compile(r"^`([\w-]+)` · .*", re.M)


@dataclass
class Work:
    """A student's pieces for one part: those above their last check of it, and those below."""

    early: list[Piece] = field(default_factory=list)
    late: list[Piece] = field(default_factory=list)

    @property
    def pieces(self) -> list[Piece]:
        """All of them, in order."""
        return self.early + self.late


def place(template: Template, cells: list[Cell]) -> dict[str, Work]:
    """The student's work on each part of which the notebook shows any trace."""
    labels = [next((x for x in cell.labels if x in template.by_label), "") for cell in cells]
    copies = Counter(labels)
    pieces: list[Piece] = []
    unique: set[Piece] = set()
    for cell, name in zip(cells, labels, strict=True):
        found = list(_pieces(template, cell, name, copies[name] == 1))
        pieces += [p for p in found if p.part is None or p.part in template.parts]
        if copies[name] == 1 and all(piece.kind in ("code", "words") for piece in found):
            unique.update(piece for piece in found if piece.part)
    home, settled = _by_position(template, pieces)
    for piece in home:
        part = template.parts[home[piece]]
        fits = bool(piece.binds & part.answers) or (piece.kind == "words" and part.is_words)
        if not fits or _is_doubtful(piece, part, template, pieces):
            settled.discard(piece)
        if piece.part and (piece in unique or piece not in settled):
            is_other = fits and part.answers and part.answers <= piece.binds
            is_own = template.parts[piece.part].answers <= piece.binds
            if is_own or not is_other:
                home[piece] = piece.part
            settled.add(piece)
    _by_content(template, pieces, home, settled, {squeezed(cell.text) for cell in cells})
    closes = {p.part: k for k, p in enumerate(pieces) if p.kind == "closes"}
    works: dict[str, Work] = defaultdict(Work)
    for k, piece in enumerate(pieces):
        work = works[home.get(piece) or piece.part or ""]
        if piece in home and piece.text:
            (work.late if k > closes.get(home[piece], k) else work.early).append(piece)
    for name, work in works.items():
        _last_run_wins(work.early, template.parts[name].answers)
    return dict(works)


def _pieces(template: Template, cell: Cell, name: str, is_unique: bool) -> Iterator[Piece]:
    """A cell's pieces. One with no text marks the place of an answer that was left blank."""
    text = squeezed(cell.text)
    part, original = template.by_label.get(name, (None, None))
    if template.texts[text] == 1 and text:
        part, original, is_unique = *template.by_text[text], True
    elif byline := None if cell.is_code else _BYLINE.search(cell.text):
        part, original = template.by_label.get(f"{byline[1]}_statement", (part, original))
        is_unique = True
    is_slot = bool(part and original is part.slot)
    claim = part.name if part and is_slot else None
    if part and original and is_unique and not is_slot:
        is_closing = any(original is c for c in part.cells[_closing(part) :])
        is_call = cell.is_code and "course." in cell.text
        if not is_call:
            yield Piece("closes" if is_closing else "opens", part=part.name)
    if text in template.texts and not cell.attachments:
        if is_slot or template.by_text[text][1] is template.by_text[text][0].slot:
            # Any helper code in the stub is restored with the stub itself.
            yield Piece("code" if cell.is_code else "words", "", claim, cell)
        elif cell.is_code:
            pieces = cut(cell, None, template.ours, template.begins)
            yield from (piece for piece in pieces if piece.kind != "code")
        return
    is_code = cell.is_code
    if part and is_slot:  # whatever type the student has given the cell
        is_code = not part.is_words and (cell.is_code or statements(cell.text) is not None)
    if is_code:
        pieces = cut(replace(cell, is_code=True), claim, template.ours, template.begins)
        # A plain nbgrader test takes its data from locked cells, so those may not be redefined.
        is_locked = part and original and not is_slot and part.graded and not part.is_checked
        locked = names(original.source)[0] if original and is_locked else set()
        yield from (piece for piece in pieces if not piece.binds & locked)
    else:
        given = {TEXT_STUB, *(original.source.splitlines() if original else ())} - {""}
        # The number and the points of an exercise may have changed since the student got it.
        lines = re.sub(rf"(?m)(^#.*\s+)?{_BYLINE.pattern}", "", cell.text).splitlines()
        words = "\n".join(line for line in lines if line not in given).strip()
        yield Piece("words", words.removeprefix(TEXT_STUB).strip(), claim, cell)


def _closing(part: Part) -> int:
    """The index of the first cell that follows the answer."""
    ends = [k for k, cell in enumerate(part.cells) if cell is part.graded]
    return ends[0] if ends else len(part.cells)


def _by_position(template: Template, pieces: list[Piece]) -> tuple[dict[Piece, str], set[Piece]]:
    """The part of the last landmark above each piece, and the pieces that a part encloses."""
    home, enclosed = {}, set()
    above = Piece("opens", part=next(iter(template.parts)))
    since: list[Piece] = []
    for piece in [*pieces, Piece("opens")]:
        if piece.kind in ("code", "words"):
            home[piece] = above.part or ""
            since.append(piece)
            continue
        is_closed = piece.kind == "closes" and piece.part == above.part
        if above.kind == "opens" and (is_closed or not template.parts[above.part or ""].is_checked):
            enclosed.update(since)
        above, since = piece, []
    return home, enclosed


def _is_doubtful(piece: Piece, part: Part, template: Template, pieces: list[Piece]) -> bool:
    """Whether a piece may have strayed here from an exercise that shares an answer's name.

    Either it is the whole of a longer answer, or it is a part of this one, which stands whole
    in another piece.
    """
    if part.answers <= piece.binds:
        return any(part.answers < other.answers <= piece.binds for other in template.exercises)
    return any(part.answers <= other.binds for other in pieces)


def _by_content(
    template: Template,
    pieces: list[Piece],
    home: dict[Piece, str],
    settled: set[Piece],
    texts: set[str],
) -> None:
    """Give each exercise that still lacks an answer a loose piece that looks like one."""
    where = {piece: k for k, piece in enumerate(pieces)}
    marks = {piece.part: k for piece, k in where.items() if piece not in home}
    blank = {home[piece] for piece in home if not piece.text and piece.cell.text.strip()}
    pairs = []
    for part in template.exercises:
        own = [p for p in settled if home[p] == part.name and p.text]
        if part.is_words and not own and part.name not in blank:
            candidates = [p for p in home if p.kind == "words" and p.text]
        elif part.answers - set().union(*(piece.binds for piece in own)):
            candidates = [p for p in home if part.answers <= p.binds]
        else:
            continue
        is_stub_there = bool(part.slot and squeezed(part.slot.source) in texts)
        for piece in set(candidates) - settled:
            is_home = home[piece] == part.name
            if is_home or not (is_stub_there and piece.binds & template.parts[home[piece]].answers):
                distance = abs(where[piece] - marks.get(part.name, 0))
                pairs.append(
                    ((-len(part.answers), not is_home, distance, where[piece]), part, piece)
                )
    served = set()
    for _, part, piece in sorted(pairs, key=lambda pair: pair[0]):
        if part not in served and piece not in settled:
            home[piece] = part.name
            settled.add(piece)
            served.add(part)


def _last_run_wins(pieces: list[Piece], answers: set[str]) -> None:
    """Put rival copies of an answer in the order in which the student ran them, if known."""
    places = [k for k, piece in enumerate(pieces) if answers and answers <= piece.binds]
    rivals = sorted((pieces[k] for k in places), key=lambda piece: piece.cell.count)
    for k, piece in zip(places, rivals, strict=True):
        pieces[k] = piece
