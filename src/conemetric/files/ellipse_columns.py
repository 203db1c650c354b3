"""Which column of a user's table holds which number of an ellipse."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import get_close_matches

from conemetric.files.cells import is_blank, quoted
from conemetric.files.tables import UserTable

XY, LAB, SHAPE = ("x", "y"), ("L", "a", "b"), ("semi_major", "semi_minor", "theta_deg")
EXPECTED = "a table needs x, y (or L, a, b), semi_major, semi_minor and theta_deg"

#: Each accepted name, in lower case and without spaces or punctuation, and what it stands for.
_NAMES = {
    **{key.lower().replace("_", ""): key for key in (*XY, *LAB, *SHAPE, "luminance")},
    **dict.fromkeys(["thetadegrees", "theta°"], "theta_deg"),
    **dict.fromkeys(["luminancecdm2", "ycdm2"], "luminance"),
}


def _bare(cell: object) -> str:
    if not isinstance(cell, str) or len(cell) > 100:
        return ""
    # Primes stay, since a′ and b′ are not CIELAB's.
    return re.sub(r"[\s_\-*#()\[\]/^\u200b]", "", unicodedata.normalize("NFKC", cell))


def rate_header(cells: Sequence[object]) -> int:
    """Count the needed columns that a row names, up to 5 for a complete header.

    Examples
    --------
    >>> rate_header([" X", "Y", "Semi major", "notes"]), rate_header(["My ellipses"])
    (3, 0)
    """
    keys = {_NAMES.get(_bare(cell).lower()) for cell in cells}
    center = max(len(keys.intersection(XY)), len(keys.intersection(LAB)) - 1)
    return center + len(keys.intersection(SHAPE))


def _candidates(names: list[str]) -> dict[str, list[int]]:
    found: dict[str, list[int]] = {}
    for column, name in enumerate(names):
        key = "luminance" if name == "Y" and "y" in names else _NAMES.get(name.lower())
        # Beside an x, an a or a b, the capital is another quantity, such as the tristimulus X.
        if key and not (name in ("X", "A", "B") and name.lower() in names):
            found.setdefault(key, []).append(column)
    return found


def _check_for_unread_luminance(table: UserTable, names: list[str]) -> None:
    """Stop at a luminance under another name or unit, which the default would silently replace."""
    for column, name in enumerate(name.lower() for name in names):
        named = re.match(r"luminan|lum$|(lum|y|l)(cd|ftl|fl$|nit)", name)
        misspelled = get_close_matches(name, ["luminance"], cutoff=0.8) and "illum" not in name
        if named or misspelled:
            advice = "name it 'luminance' if it is one in cd/m², or else convert or remove it"
            raise table.error(table.header, [column], f"this looks like a luminance; {advice}")


def find_columns(table: UserTable) -> dict[str, int]:
    r"""Return the position of each column to read: `XY` or `LAB`, `SHAPE`, and any luminance.

    Examples
    --------
    >>> from io import StringIO
    >>> from conemetric.files.tables import read_user_table
    >>> file = StringIO("x,y,Y,semi_major,semi_minor,theta_deg\n")
    >>> find_columns(read_user_table(file, rate_header))["luminance"]
    2
    """
    cells = table.header[1]
    names = [_bare(cell) for cell in cells]
    found = _candidates(names)
    in_xy, in_Lab = (sum(key in found for key in keys) / len(keys) for keys in (XY, LAB))
    if in_xy == in_Lab == 1:
        raise table.error(
            table.header,
            [found[key][0] for key in XY + LAB],
            "the axes could be in xy or in a*b*; keep only the center columns of their plane",
        )
    needed = (LAB if in_Lab > in_xy else XY) + SHAPE
    if missing := [key for key in needed if key not in found]:
        present = ", ".join([quoted(cell) for cell in cells if not is_blank(cell)][:12])
        if not rate_header(cells):
            raise ValueError(
                f"{table.name} has no header: {EXPECTED}, between commas, semicolons or tabs; "
                f"it begins with {present}"
            )
        problem = f"no column {', '.join(missing)} among {present}; {EXPECTED}"
        raise table.error(table.header, [], problem)
    if "luminance" in found:
        needed += ("luminance",)
    elif "x" in needed:
        _check_for_unread_luminance(table, names)
    for key in needed:
        if len(found[key]) > 1:
            raise table.error(table.header, found[key], f"each could be {key}; keep only one")
    return {key: found[key][0] for key in needed}
