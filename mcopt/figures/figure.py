"""A figure: a drawing function, its controls, and the choice of renderer."""

import base64
import io
import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from mcopt.figures import page, picture
from mcopt.figures.controls import Choice, Steps
from mcopt.figures.layers import Frame, to_frame
from mcopt.figures.scene import Scene

Draw = Callable[..., Scene | Sequence[Scene]]


class Figure:
    """A figure, which shows itself when it ends a notebook cell.

    In a notebook it is a widget that redraws in Python. When the environment variable
    MCOPT_BOOK is "html" it is a piece of a static page, and when it is "latex", a picture.
    The methods' keywords set controls by name, and the other controls keep their first setting.
    """

    def __init__(
        self, draw: Draw, controls: dict[str, Choice | Steps], caption: str, alt: str
    ) -> None:
        for name, control in controls.items():
            if not isinstance(control, Choice | Steps):
                raise TypeError(f"{name}= must be a Slider, Dropdown, Point or Steps.")
        self.draw, self.caption, self.alt = draw, caption, alt
        self.choices = {name: c for name, c in controls.items() if isinstance(c, Choice)}
        self.steps = {name: c for name, c in controls.items() if isinstance(c, Steps)}
        if len(self.steps) > 1:
            raise ValueError("A figure can have only one Steps control.")
        # An error raised during display does not fail the cell, so a book's figures are drawn now.
        book = os.environ.get("MCOPT_BOOK")
        self._for_book = self._outputs(book) if book else None

    def frame(self, settings: Sequence[Any]) -> Frame:
        """The plain data of the picture, given the viewer's setting of each control."""
        pairs = zip(self.choices.items(), settings, strict=True)
        values = {name: control.value(setting) for (name, control), setting in pairs}
        try:
            return to_frame(self.draw(**values))
        except Exception as error:
            if values:
                error.add_note(f"The figure was being drawn for {values}.")
            raise

    def describe(self, **values: Any) -> dict[str, Any]:
        """The controls, their settings and the figure's words, as plain data."""
        names = [*self.choices, *self.steps]
        if unknown := values.keys() - set(names):
            raise ValueError(f"No control is named {min(unknown)!r}. The figure has {names}.")
        steps = [
            {"label": control.label, "value": values.get(name, control.initial)}
            for name, control in self.steps.items()
        ]
        return {
            "caption": self.caption,
            "alt": self.alt,
            "controls": [control.describe() for control in self.choices.values()],
            "settings": [
                control.setting(values[name]) if name in values else control.initial
                for name, control in self.choices.items()
            ],
            "steps": steps[0] if steps else None,
        }

    def html(self, **values: Any) -> str:
        """The figure for a page that loads the viewer, with every setting drawn in advance."""
        return page.fragment(self.describe(**values), self.frame)

    def matplotlib(self, **values: Any) -> Any:
        """One setting as a matplotlib figure."""
        spec = self.describe(**values)
        return picture.render(spec, self.frame(spec["settings"]))

    def widget(self, **values: Any) -> Any:
        """The figure as a Jupyter widget, which draws each setting when it is asked for."""
        from mcopt.figures.widget import FigureWidget  # Only a notebook needs Jupyter loaded.

        return FigureWidget(self.describe(**values), self.frame)

    def save(self, path: str | Path, /, **values: Any) -> None:
        """Write a picture (.png, .pdf, .svg), or a page that works on its own (.html)."""
        if Path(path).suffix == ".html":
            Path(path).write_text(page.document(self.html(**values)), encoding="utf-8")
        else:
            self.matplotlib(**values).savefig(path, dpi=200)

    def _outputs(self, book: str | None) -> list[dict[str, Any]]:
        """The mime bundles that show the figure."""
        plain = {"text/plain": self.alt}
        if book == "latex":
            literal = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(self.caption.split()))
            caption = [{"text/markdown": f"*{literal}*"}] if literal else []
            return [plain | {"image/png": _png(self.matplotlib(), dpi=220)}, *caption]
        if book:
            return [plain | {"text/html": self.html()}]
        widget = self.widget()
        preview = _png(picture.render(widget.spec, widget.reply["frame"]), dpi=100)
        return [widget._repr_mimebundle_()[0] | plain | {"image/png": preview}]

    def _ipython_display_(self) -> None:
        from IPython.display import display

        for bundle in self._for_book or self._outputs(None):
            display(bundle, raw=True)


def _png(drawing: Any, dpi: int) -> str:
    buffer = io.BytesIO()
    drawing.savefig(buffer, format="png", dpi=dpi)
    return base64.b64encode(buffer.getvalue()).decode()


def interactive(draw: Draw, /, *, caption: str, alt: str, **controls: Choice | Steps) -> Figure:
    """A figure with controls. `draw` takes their values by name and returns one or more scenes.

    The `caption` says what to try, and `alt` describes the picture to one who cannot see it.

    >>> from mcopt.figures import Slider, plot
    >>> figure = interactive(
    ...     lambda power: plot("x", "y", x=(0, 1)).graph(lambda x: x**power),
    ...     power=Slider("Power", [1, 2, 4]),
    ...     caption="Raise the power and the minimum flattens.",
    ...     alt="The graph of a power of x between 0 and 1.",
    ... )
    >>> figure.matplotlib(power=4).axes[0].get_xlabel()
    'x'
    """
    return Figure(draw, controls, caption, alt)


def still(*scenes: Scene, caption: str, alt: str) -> Figure:
    """A figure with no controls, of one scene or of several side by side.

    >>> from mcopt.figures import plot
    >>> figure = still(plot("k", "f").history([4, 2, 1]), caption="Halving.", alt="A falling line.")
    """
    return Figure(lambda: scenes, {}, caption, alt)
