"""Pack numbers and a script into one HTML fragment."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

import numpy as np


def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def _listed(array: np.ndarray) -> Any:
    """Four significant digits are finer than a pixel, and keep the page small."""
    return np.vectorize(lambda value: float(f"{value:.4g}"), otypes=[float])(array).tolist()


@dataclass(frozen=True, repr=False)
class LiveFigure:
    """A figure that the book and JupyterLab both display.

    Attributes
    ----------
    script : str
        The name of the JavaScript file that draws it.
    data : mapping
        All that the script is given.
    alt, caption, question : str
        What it shows, for a screen reader and for everyone; and what the reader should find out.

    Examples
    --------
    >>> LiveFigure("solids", {}, "A cube.", "It turns.", "How many faces has it?")
    Live figure: A cube.
    """

    script: str
    data: Mapping[str, Any]
    alt: str
    caption: str
    question: str

    def _repr_html_(self) -> str:
        data = json.dumps(self.data, default=_listed, separators=(",", ":"), allow_nan=False)
        data = data.replace("<", "\\u003c")  # so that no label can close the script
        return f"""<div class="live-figure tex2jax_ignore mathjax_ignore" data-kind="{self.script}">
<style>{_asset("live.css")}</style>
<p><strong>Try it.</strong> {escape(self.question)}</p>
<div class="live-stage" role="group" aria-label="{escape(self.alt)}"></div>
<noscript><p>This figure needs JavaScript. {escape(self.alt)}</p></noscript>
<p class="live-status" role="status"></p>
<div class="live-controls"></div>
<p class="live-caption">{escape(self.caption)}</p>
<script>((root, data) => {{
{_asset("common.js")}
{_asset(f"{self.script}.js")}
}})(document.currentScript.parentElement, {data});</script>
</div>"""

    def __repr__(self) -> str:
        return f"Live figure: {self.alt}"
