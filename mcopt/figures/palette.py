"""The figures' colours, by name. The style sheet holds the values for both themes."""

import re
from pathlib import Path

STATIC = Path(__file__).parent / "static"

#: The order in which paths and curves take colours when none is named.
CYCLE = ("blue", "orange", "green", "purple", "gold", "sky", "red")
NAMES = (*CYCLE, "grey", "ink")


def colour_name(colour: str | int) -> str:
    """The palette's name for `colour`, which is a name or a place in the cycle."""
    if not isinstance(colour, str):
        return CYCLE[colour % len(CYCLE)]
    if colour not in NAMES:
        raise ValueError(f"Unknown colour {colour!r}. Choose from {', '.join(NAMES)}.")
    return colour


def theme(dark: bool = False) -> dict[str, str]:
    """Hexadecimal values of the colours in the light or the dark theme."""
    found = re.findall(r"--mcopt-(\w+): (#\w{6});", (STATIC / "viewer.css").read_text("utf-8"))
    return dict(found if dark else reversed(found))  # The light values come first.
