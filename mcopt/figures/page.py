"""The static renderer: HTML that carries every setting of a figure as JSON."""

import html
import itertools
import json
from collections.abc import Callable, Sequence
from typing import Any

from mcopt.figures.layers import Frame
from mcopt.figures.palette import STATIC


def fragment(spec: dict[str, Any], frame: Callable[[Sequence[Any]], Frame]) -> str:
    """A figure element for viewer.js. A layer that several settings share is stored once."""
    if not all(isinstance(setting, int) for setting in spec["settings"]):
        raise ValueError("On a static page a Point must start at one of its listed values.")
    layers: dict[str, int] = {}
    frames = [
        [[layers.setdefault(_json(layer), len(layers)) for layer in panel] for panel in frame(each)]
        for each in itertools.product(*(range(len(c["names"])) for c in spec["controls"]))
    ]
    data = f'{{"spec":{_json(spec)},"frames":{_json(frames)},"layers":[{",".join(layers)}]}}'
    root = "mcopt-figure" if spec["controls"] or spec["steps"] else "mcopt-still"
    return (
        f'<figure class="{root} tex2jax_ignore mathjax_ignore">'
        f'<script type="application/json">{data}</script>'
        f"<noscript>{html.escape(spec['alt'])}</noscript>"
        f"<figcaption>{html.escape(spec['caption'])}</figcaption></figure>"
    )


def document(body: str) -> str:
    """A whole page around `body`, with the viewer inside it."""
    css, js = ((STATIC / name).read_text("utf-8") for name in ("viewer.css", "viewer.js"))
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8"><title>Figure</title>'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<style>main {{ max-width: 46rem; margin: auto; }} {css}</style><script>{js}</script>"
        f"</head><body><main>{body}</main></body></html>"
    )


def _json(data: Any) -> str:
    """Compact JSON in which no text can end the script element that holds it."""
    text = json.dumps(data, separators=(",", ":"), ensure_ascii=False, allow_nan=False)
    return text.replace("<", "\\u003c")
