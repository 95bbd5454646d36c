"""The notebook renderer: the page's viewer as a widget that asks Python for each frame."""

from collections.abc import Callable, Sequence
from typing import Any

import anywidget
import traitlets

from mcopt.figures.layers import Frame
from mcopt.figures.palette import STATIC


class FigureWidget(anywidget.AnyWidget):
    """The viewer writes the controls' `settings`, and Python answers each change with a `reply`."""

    _esm = "\n".join((STATIC / name).read_text("utf-8") for name in ("viewer.js", "widget.mjs"))
    _css = (STATIC / "viewer.css").read_text("utf-8")

    spec = traitlets.Dict().tag(sync=True)
    settings: Any = traitlets.List().tag(sync=True)
    reply = traitlets.Dict().tag(sync=True)

    def __init__(self, spec: dict[str, Any], frame: Callable[[Sequence[Any]], Frame]) -> None:
        settings = spec["settings"]
        reply = {"settings": settings, "frame": frame(settings)}
        super().__init__(spec=spec, settings=settings, reply=reply)
        self._frame = frame
        self.observe(self._redraw, "settings")

    def _redraw(self, _: Any) -> None:
        try:
            self.reply = {"settings": self.settings, "frame": self._frame(self.settings)}
        except BaseException as error:
            # Jupyter hides a callback's traceback in its log, so the figure says it too.
            message = f"{type(error).__name__}: {error}"
            self.reply = self.reply | {"settings": self.settings, "error": message}
            raise
