"""The live figures that compute in the space "channels", with the module that Chapter 20 prints."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from conemetric.colorimetry.encodings import from_xyY, to_xyY
from conemetric.models.deficiency import KINDS
from conemetric.plotting.live.fragment import LiveFigure, _asset
from conemetric.plotting.live.pictures import Swatches
from conemetric.plotting.live.shapes import Surface3D
from conemetric.plotting.live.solids import turn_shapes
from conemetric.tools.gradient import gradient
from conemetric.tools.simulate import _matrices, simulate

_USES = ("channels", "swatches")


def javascript_module() -> str:
    """Return the source of a JavaScript module that takes sRGB to the space "channels" and back.

    Examples
    --------
    >>> javascript_module().splitlines()[-1]
    'export { fromSRGB, toSRGB };'
    """
    return _asset("channels.js") + "\nexport { fromSRGB, toSRGB };\n"


def sliced_solid(**words: str) -> LiveFigure:
    """Let the reader turn and cut the sRGB solid. `words` are `alt`, `caption` and `question`.

    Examples
    --------
    >>> sliced_solid(alt="A solid.", caption="sRGB.", question="Where is blue?")
    Live figure: A solid.
    """
    codes = np.linspace(0, 1, 13) ** 1.5  # the solid is most curved where a code is low
    faces = [np.stack(np.meshgrid(codes, codes, side), axis=-1)[:, :, 0] for side in (0, 1)]
    colors = np.array([np.roll(face, turn, axis=-1) for face in faces for turn in range(3)])
    points = np.roll(from_xyY(to_xyY(colors), "channels"), -1, axis=-1)
    shapes, labels = [Surface3D(points, color=colors)], ["red", "violet", "lightness"]
    whole = turn_shapes(shapes, labels, limits=None, equal=True, turn=-60, tilt=30, **words)
    return replace(whole, script="slice", uses=(*_USES, "solids"), data={**whole.data, "cut": 60})


def gradient_picker(start: str, end: str, **words: str) -> LiveFigure:
    """Let the reader change the two hex colors at the ends of a gradient.

    Examples
    --------
    >>> gradient_picker("#000000", "#ffffff", alt="Grays.", caption="Even.", question="Are they?")
    Live figure: Grays.
    """
    data, ours = {"ends": [start, end], "steps": 16}, gradient([start, end], 17)
    rows = [np.linspace(ours[0], ours[-1], 17), gradient([start, end], 17, "oklab"), ours]
    still = [Swatches(rows, row_labels=["code values", "Oklab", "channels space"], gap=0)]
    return LiveFigure("gradient", data, still=still, still_status="", uses=_USES, **words)


def palette_check(examples: Mapping[str, Sequence[str]], **words: str) -> LiveFigure:
    """Let the reader check a pasted palette, or a named list of hex colors, for four observers.

    Examples
    --------
    >>> palette_check({"two": ["#d62728", "#2ca02c"]}, alt="Two.", caption="Rows.", question="Who?")
    Live figure: Two.
    """
    seen = {"normal": ("protan", 0.0), **{kind: (kind, 1.0) for kind in KINDS}}
    observers = [[name, *(a.tolist() for a in _matrices(*how))] for name, how in seen.items()]
    texts = [[name, " ".join(colors)] for name, colors in examples.items()]
    first = next(iter(examples.values()))
    still = [Swatches([simulate(first, *how) for how in seen.values()], row_labels=list(seen))]
    data = {"observers": observers, "examples": texts, "start": texts[0][1]}
    return LiveFigure("palette", data, still=still, still_status="", uses=_USES, **words)
