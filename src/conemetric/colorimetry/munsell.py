"""The Munsell renotation (Newhall, Nickerson & Judd 1943), from colour-science."""

from typing import TYPE_CHECKING

import numpy as np

from conemetric._colour import colour

if TYPE_CHECKING:
    import pandas as pd

#: The ten hue families in order. Each spans 36° of the hue circle, in ten steps.
HUE_FAMILIES = ("R", "YR", "Y", "GY", "G", "BG", "B", "PB", "P", "RP")
#: The 1943 table's white is smoked magnesium oxide, which reflects this much of a perfect white.
MAGNESIUM_OXIDE = 0.975


def renotation() -> "pd.DataFrame":
    """Return the real colors of the Munsell renotation, sorted by value, hue and chroma.

    "Real" means that some reflectance could have the color. Many have no painted chip. The
    grays are not listed: they have the chromaticity of Illuminant C.

    Returns
    -------
    DataFrame
        ``hue`` is text, such as "5R". ``hue_deg`` runs from 0 (10RP) to below 360, with 5R at 18
        and rising toward yellow. ``value`` runs from 1 to 9, and ``chroma`` from 2 in steps of 2.
        ``x`` and ``y`` are CIE 1931 chromaticities under Illuminant C. ``Y`` is in percent of a
        perfect white, so it is 0.975 times the 1943 table's, as in ASTM D1535.

    Examples
    --------
    >>> red = renotation().query("hue == '5R' and value == 5 and chroma == 10")
    >>> red[["hue_deg", "x", "y", "Y"]].round(4).to_numpy().tolist()
    [[18.0, 0.4747, 0.3227, 19.2758]]
    """
    import pandas as pd

    table = pd.DataFrame(
        [(*notation, *xyY) for notation, xyY in colour.notation.MUNSELL_COLOURS_REAL],
        columns=["hue", "value", "chroma", "x", "y", "Y"],
    )
    parts = table.hue.str.extract(r"([\d.]+)(\D+)")
    steps = 10 * parts[1].map(HUE_FAMILIES.index) + parts[0].astype(float)
    table.insert(1, "hue_deg", np.mod(steps, 100) * 360 / 100)
    table["Y"] *= MAGNESIUM_OXIDE
    return table.sort_values(["value", "hue_deg", "chroma"], ignore_index=True)
