"""Tables that give a center and a step from it, as those of thresholds and of some trials do."""

import re
from collections.abc import Sequence

import numpy as np

from conemetric._common import Array
from conemetric.files._colors import CHROMATIC, PLANES, Colors
from conemetric.files._conditions import check_unread_columns
from conemetric.files._entries import named, warn
from conemetric.files._headings import Heading, has, heading
from conemetric.files._options import Options
from conemetric.files._pair_columns import FORMS, _columns, _ends, keyed
from conemetric.files._whites import white_columns
from conemetric.files.tables import UserTable
from conemetric.geometry.ellipses import unit_vectors

ANGLES = {"direction": "dir(ection)?(angle)?|azimuth|angle|theta|θ", "elevation": "elev(ation)?"}
_STEP = re.compile(r"(?:d|δ|delta|dir|direction)(.+?)(?:over.+)?", re.IGNORECASE)
#: Steps in coordinates that no form has, such as ΔC*, ΔH* and Δ log Y.
_OTHER_STEP = re.compile(r"(?:d|δ|delta)(?:[chuv](?:ab|uv)?|(?:log|ln).+)", re.IGNORECASE)


def _steps(headings: Sequence[Heading]) -> dict[str, list[int]]:
    """Return the columns of the step in each coordinate: dx, ΔL* or ΔL/L."""
    found = (_STEP.fullmatch(h.name) for h in headings)
    ends = _ends([Heading(match[1] if match else "") for match in found])
    return {key: i + ends.get("0again", {}).get(key, []) for key, i in ends.get("0", {}).items()}


def rate_steps(cells: Sequence[object]) -> int:
    """Rate a row as a header, up to 4: 2 for a direction, and 1 for each of two coordinates."""
    headings = [heading(cell) for cell in cells]
    directed = has(cells, "|".join(ANGLES.values())) or bool(_steps(headings))
    return 2 * directed + min(len(_ends(headings).get("0", ())), 2)


def find_center(table: UserTable, options: Options) -> tuple[str, dict[str, int]]:
    """Return the form and the columns of a row's one color, or an empty form if there is none."""
    ends, steps = _ends(table.headings), _steps(table.headings)
    marked = (e for tag, e in ends.items() if re.fullmatch(r"[01](0|1|ref.*|standard)?", tag))
    center = {key: columns for end in marked for key, columns in end.items()}
    whole = [form for form in FORMS if form != "hex" and all(_columns(form, center))]
    forms = [form for form in whole if form in options.forms]
    if options.contrasts and not {"xy", "uv"} & set(whole):
        forms = list(options.forms)  # a contrast that is left out is 0
    if whole and not forms:
        columns = list(keyed(table, whole[0], center, "{}").values())
        raise table.error(table.header, columns, options.mismatch)
    stepped = {form: sum(map(bool, _columns(form, steps))) for form in forms}
    best = [form for form in forms if stepped[form] == max(stepped.values())]
    if len(spaces := {CHROMATIC.get(form, form) for form in best}) > 1 and not options.name:
        doubt = f"the step could be in {' or in '.join(sorted(spaces))}".replace("RGB", "sRGB")
        raise table.error(table.header, [], f"{doubt}; choose with space= or --space")
    return (best[0], keyed(table, best[0], center, "{}1")) if best else ("", {})


def read_centered(table: UserTable, columns: dict[str, int], form: str, options: Options) -> Colors:
    """Read the columns of a table with one color to a row, and those of any white."""
    columns = columns | white_columns(table, columns.values())
    check_unread_columns(table, columns.values(), lit=len(FORMS[form]) == 3)
    return Colors.read(table, columns, form, options)


def read_steps(table: UserTable, options: Options, others: dict[str, int]) -> Colors | None:
    """Read centers and directions, and the `others`. Return None if the table lacks either."""
    form, center = find_center(table, options)
    if not form:
        return None
    steps, angles = _steps(table.headings), named(table, ANGLES)
    along = keyed(table, form, steps, "d{}")
    if options.contrasts and not along and "direction" not in angles:
        # Contrasts alone are a step from the background.
        center, along = {}, {f"d{key[:-1]}": column for key, column in center.items()}
    if not along and "direction" not in angles:
        return None
    columns = center | (along or angles) | others
    left = [i for found in steps.values() for i in found if i not in columns.values()]
    left += [i for i, h in enumerate(table.headings) if _OTHER_STEP.fullmatch(h.name)]
    if left:
        problem = f"the center, in {', '.join(FORMS[form])}, has no such coordinate"
        raise table.error(table.header, left, f"{problem}; add it, or give this the meaning 'skip'")
    if along and angles:
        warn(table, list(angles.values()), "this is not read, since other columns give the step")
    elif angles and (form not in PLANES or ("elevation" in angles and form in CHROMATIC)):
        names = ", ".join(f"d{name}" for name in FORMS[form])
        problem = f"these coordinates give this angle no meaning; give the direction as {names}"
        raise table.error(table.header, [[*angles.values()][-1]], problem)
    return read_centered(table, columns, form, options)


def _directions(colors: Colors) -> Array:
    directions = np.zeros((len(colors.table.rows), 3))
    if "direction" in colors.values:
        rise = np.radians(colors.degrees("elevation")) if "elevation" in colors.values else 0
        directions += np.reshape(np.sin(rise), (-1, 1))
        level = unit_vectors(np.radians(colors.degrees("direction")))
        directions[:, PLANES[colors.form]] = level * np.reshape(np.cos(rise), (-1, 1))
    for i, name in enumerate(FORMS[colors.form]):
        if f"d{name}" in colors.values:
            directions[:, i] = _lengths(colors, f"d{name}", f"{name}1")
    return directions


def _lengths(colors: Colors, key: str, center: str) -> Array:
    """Return a step's column, which is in the unit of the center's unless it holds contrasts."""
    heading, contrasts = colors.heading(key), colors.options.contrasts
    plane = heading.name.lower().replace("'", "")[-2:]  # of threshold_uv or step_xy
    ratio = "over" in heading.name  # ΔL/L
    alike = contrasts or (not ratio and heading.unit in ("", colors.heading(center).unit))
    if not alike or (plane in ("xy", "uv") and not colors.form.startswith(plane)):
        raise colors.refuse([key], "give the step in the unit of the center's columns")
    return colors.fractions(key) if contrasts else colors.unscaled(key)


def both_ends(colors: Colors) -> tuple[Array, Array]:
    """Return each center and the end of its step, as xyY. Any "length" sets the step's size."""
    steps = _directions(colors)
    keys = [key for key in colors.values if key.startswith("d")]
    norms = np.linalg.norm(steps, axis=1, keepdims=True)
    if "length" in colors.values:
        lengths = _lengths(colors, "length", colors.keys[0][0])
        colors.require((norms[:, 0] > 0) | (lengths == 0), keys, "this is no direction")
        if (abs(norms - 1) > 0.02)[lengths != 0].any():
            doubt = "not every direction has length 1; each is scaled to that, so that the column"
            name = colors.table.header[1][colors.columns["length"]]
            colors.warn(keys, f"{doubt} {name!r} is the length of the step, and no multiplier")
        steps, keys = steps / np.maximum(norms, 1e-300) * lengths[:, None], [*keys, "length"]
    elif len(norms) > 1 and (abs(norms - 1) < 0.02).all():
        doubt = "every step has length 1; if these are directions, name the column of lengths"
        colors.warn(keys, f"{doubt} threshold, or step in a table of trials")
    return colors.xyY(), colors.to_xyY(colors.points() + steps * colors.units(), keys, "the step")
