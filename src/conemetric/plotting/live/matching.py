"""The live color-matching experiment."""

import numpy as np

from conemetric.plotting.live.fragment import LiveFigure

#: The primaries of Stiles and Burch, in nm.
PRIMARIES = np.array([645, 526, 444])


def color_matcher() -> LiveFigure:
    """Let the reader match a spectral light with three primaries.

    Examples
    --------
    >>> data = color_matcher().data
    >>> np.allclose(data["matches"] @ data["primaries"]["cones"], data["tests"]["cones"])
    True
    """
    import colour

    cones = colour.MSDS_CMFS["Stockman & Sharpe 2 Degree Cone Fundamentals"]
    # These are linear combinations of those cones, so matching fields get the same pixels.
    observer = colour.MSDS_CMFS["CIE 2015 2 Degree Standard Observer"]
    wavelengths = np.arange(420, 661, 10)
    matches = np.linalg.solve(cones[PRIMARIES].T, cones[wavelengths].T).T
    # Each primary's unit is the most that any test needs, so all sliders run from −1 to 1.
    units = abs(matches).max(axis=0)
    lights = {"tests": (wavelengths, 1), "primaries": (PRIMARIES, units[:, None])}
    data = {
        name: {
            "nm": nm.tolist(),
            "cones": power * cones[nm],
            "rgb": 0.17 * colour.XYZ_to_sRGB(power * observer[nm], apply_cctf_encoding=False),
        }
        for name, (nm, power) in lights.items()
    }
    return LiveFigure(
        "matcher",
        {**data, "matches": matches / units, "veil": 0.25},
        alt="A round field split into a test half and a mixture half, beside their cone signals.",
        caption="A modeled match, for the Stockman–Sharpe 2° cones. A primary's amount is a "
        "fraction of the most that any of these tests needs. No screen can show spectral lights, "
        "so the same gray is added to both halves, and what is still out of range is clipped. "
        "Trust the bars.",
        question="Set the three primaries so that each pair of bars is level. Can you match "
        "500 nm with no amount below zero? Which primary must move to the test's side?",
    )
