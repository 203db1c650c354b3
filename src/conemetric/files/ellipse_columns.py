"""Which column of a user's table holds which number of an ellipse."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache

from conemetric.files._conditions import check_unread_columns, is_condition, is_luminance
from conemetric.files._entries import incomplete, only_column, warn
from conemetric.files._headings import Heading, heading
from conemetric.files._whites import white_columns
from conemetric.files.tables import UserTable

XY, LAB, SHAPE = ("x", "y"), ("L", "a", "b"), ("semi_major", "semi_minor", "theta_deg")
EXPECTED = (
    "a table of ellipses needs a center (x, y; u', v'; or L, a, b) and a shape (semi_major, "
    "semi_minor or a_over_b, and theta_deg or theta_rad; or g11, g12, g22)"
)
_UV, _TENSOR, _THIRD = ("u", "v"), ("g11", "g12", "g22"), ("g13", "g23", "g33")
_PLANES = {"xy": XY, "u′v′": _UV, "a*b*": LAB}

#: For each key, the names that mean it: in lower case, and without spaces or punctuation.
#: The first pattern holds the plain names, which win over the second's if a table has both.
_NAMES = {
    "x": ("x", "x(0|c|10|1964)"),
    "y": ("y", "y(0|c|10|1964)"),
    "u": ("u'", "u'?(0|c|10|p)?'?"),
    "v": ("v'", "v'?(0|c|10|p)?'?"),
    "L": ("l", "l(0|c|10)|lightness"),
    "a": ("a", "a(0|c|10)"),
    "b": ("b", "b(0|c|10)"),
    "semi_major": ("semimajor", "(semi|half)?(major|long)|(semi|half)(major|long)axisa?|semiaxisa"),
    "semi_minor": (
        "semiminor",
        "(semi|half)?(minor|short)|(semi|half)(minor|short)axisb?|semiaxisb",
    ),
    "major_axis": ("(major|long)axis", "(major|long)axislength|2a"),
    "minor_axis": ("(minor|short)axis", "(minor|short)axislength|2b"),
    "a_over_b": ("aoverb|majoroverminor", "(ax[ie]s|axial|aspect|ab|aoverb)?ratio(aoverb)?"),
    "b_over_a": ("bovera|minorovermajor", "ratiobovera"),
    "theta": ("theta", "θ|ϑ|angle(theta|θ)?|orientation(angle|theta|θ)?|tilt|inclination|phi|φ"),
    "g11": ("g(xx|aa|uu)", "[gb]11"),
    "g12": ("2?g(xy|ab|uv)", "2?[gb]12"),
    "g22": ("g(yy|bb|vv)", "[gb]22"),
    "g13": ("2?g(la|al)", "2?[gb](13|31)"),
    "g23": ("2?g(lb|bl)", "2?[gb](23|32)"),
    "g33": ("gll", "[gb]33"),
    "third_axis": (
        "(semi|half)?(third|intermediate|middle|mid)axisc?|(semi|half)(third|inter|mid).*",
        "(semi)?axis[c3]|semic|2c|[ab]overc|cover[ab]|elevation|2?g([xyuv]z|z[xyzuv])",
    ),
}
#: Beside gyy or gvv, a capital Y is the luminance.
_WITH_Y = {"gxY": "g13", "guY": "g13", "gyY": "g23", "gvY": "g23", "gYY": "g33"}
_PATTERNS = [
    (key, rank, re.compile(pattern))
    for key, patterns in _NAMES.items()
    for rank, pattern in enumerate(patterns)
]
#: The plane that the name of an axis or of a tensor's entry may give away.
_PLANE_OF = re.compile(r"(?:.{4,}|[ab]|2?g)(xy|u'?v'?|(?<=g)(?:xx|uu|aa))")
_SHAPE_KEYS = ("semi_major", "semi_minor", "major_axis", "minor_axis", "a_over_b", "b_over_a")

#: For each key, its columns, each after its rank. The lowest rank wins.
_Found = dict[str, list[tuple[float, int]]]


@lru_cache(maxsize=1024)
def _match(name: str) -> tuple[str, float] | None:
    for text in (name, re.sub(r"(?<=.)(xy|u'?v'?)$", "", name)):
        for key, rank, pattern in _PATTERNS:
            if pattern.fullmatch(text) and (text == name or key in (*_SHAPE_KEYS, "a", "b")):
                return key, rank
    return None


def _is_known(name: str) -> bool:
    return bool(_match(heading(name).name.lower()) or is_condition(heading(name)))


def _chromaticity_y(headings: Sequence[Heading]) -> str:
    """Return the name of the chromaticity y. It is a capital only in a header that has no y."""
    plain = [h.name for h in headings if h.unit in ("", "deg")]
    xs, ys = ([n for n in plain if re.fullmatch("|".join(_NAMES[k]), n.lower())] for k in XY)
    return min(ys, key=lambda name: (name[0] != "y", len(name))) if xs and ys else "y"


def _rank(key: str, h: Heading, names: Sequence[str]) -> float:
    """Settle ties between names that differ only in case, a star or a unit."""
    if key == "theta":
        return 0 if h.unit == "deg" else 0.25
    if key == "L":
        return 0.5 * (h.name == "l") - 0.75 * h.starred
    # Beside an x, an a or a gyy, the capital is another quantity: X, an area or an axis, gYY.
    return 0.5 * (h.name != h.name.lower() and h.name.lower() in names) - 1.75 * h.starred


def _candidates(headings: Sequence[Heading], given: frozenset[int] = frozenset()) -> _Found:
    found: _Found = {}
    names, y = [h.name for h in headings], _chromaticity_y(headings)
    for column, h in enumerate(headings):
        third = {"gyy", "gvv"}.intersection(names) and _WITH_Y.get(h.name.removeprefix("2"))
        beside_axes = h.name == "c" and "b" in names and "h" not in names and not h.starred
        name = third or ("semic" if beside_axes else h.name.lower())
        key, rank = _match(name) or ("", 0.0)
        if key == "y" and not h.unit and (h.name == y or h.name[0] == "y"):
            rank += _rank(key, h, names)
        elif key == "y" or is_luminance(h):
            plain = h.name.lower() in ("y", "luminance") and h.unit in ("", "cd/m²")
            key, rank = "luminance", 0 if plain else 1
        elif key in ("a", "b") and h.power:  # CIELAB's coordinates need no factor
            key, rank = SHAPE["ab".index(key)], 2
        else:
            rank += _rank(key, h, names)
        if key:
            found.setdefault(key, []).append((rank - 9 * (column in given), column))
    return {key: sorted(columns) for key, columns in found.items()}


def _missing_shape(found: _Found, spare: Sequence[str]) -> list[str]:
    """Return what the shape lacks. `spare` holds those of a and b that can be semi-axes."""
    major = "semi_major" in found or "major_axis" in found or "a" in spare
    minor = "semi_minor" in found or "minor_axis" in found or "b" in spare
    ratio = "a_over_b" in found or "b_over_a" in found
    has = (major or (minor and ratio), minor or ratio, "theta" in found)
    by_axes = [key for key, there in zip(SHAPE, has, strict=True) if not there]
    return min(by_axes, [key for key in _TENSOR if key not in found], key=len)


def _spare(found: _Found, plane: str) -> list[str]:
    return [key for key in "ab" if len(found.get(key, ())) > (plane == "a*b*")]


def _missing(found: _Found, plane: str) -> list[str]:
    center = [key for key in _PLANES[plane] if key not in found]
    return center + _missing_shape(found, _spare(found, plane))


def rate_header(cells: Sequence[object]) -> int:
    """Count the needed columns that a row names, up to 5 for a complete header.

    Examples
    --------
    >>> rate_header([" X", "Y", "Semi major", "notes"]), rate_header(["My ellipses"])
    (3, 0)
    """
    found = _candidates([heading(cell) for cell in cells])
    return 5 - min(len(_missing(found, plane)) for plane in _PLANES) if found else 0


def _plane(table: UserTable, found: _Found, allowed: Sequence[str]) -> str:
    """Return the plane of the center's columns, in which the shape is then read."""
    planes = [plane for plane in allowed if not _missing(found, plane)]
    if not planes:
        missing = min((_missing(found, plane) for plane in allowed), key=len)
        lack = f"no column {', '.join(missing)}" if len(missing) < 5 else ""
        raise incomplete(table, lack, EXPECTED, "x y Y a b theta")
    stars = [table.headings[found[key][0][1]].starred for key in "ab" if key in found]
    if "a*b*" not in planes and any(stars) and _missing_shape(found, []):
        problem = "this is a coordinate of CIELAB, so the table lacks a semi-axis"
        raise table.error(table.header, [found[k][0][1] for k in "ab" if k in found], problem)
    named = {"xy": "xy", "xx": "xy", "uv": "u′v′", "uu": "u′v′", "aa": "a*b*"}
    hints = (
        _PLANE_OF.fullmatch(table.headings[i].name.lower())
        for i in _shape(table, found, planes[0]).values()
    )
    said = {named[hint[1].replace("'", "")] for hint in hints if hint}
    centers = [found[key][0][1] for plane in planes for key in _PLANES[plane]]
    if len(said) == 1 and said <= set(planes):
        return said.pop()
    if said:
        problem = (
            f"the center is in {planes[0]}, but the shape's names say {' and '.join(sorted(said))}"
        )
        raise table.error(table.header, centers, f"{problem}; give both in one plane")
    if len(planes) > 1:
        doubt = f"the axes could be in {' or in '.join(planes)}"
        advice = (
            "keep only the center columns of their plane, or give the others the meaning 'skip'"
        )
        plain = all(key in found and found[key][0][0] <= 0 for key in ("semi_major", "semi_minor"))
        # Beside the plain names of the axes, a center with plain names wins.
        planes = [
            plane
            for plane in planes
            if plane != "u′v′" and all(found[key][0][0] < 1 for key in _PLANES[plane])
        ]
        if len(planes) != 1 or not plain:
            raise table.error(table.header, centers, f"{doubt}; {advice}")
        warn(table, centers, f"{doubt}, and are read in {planes[0]}; {advice}")
    return planes[0]


def _shape(table: UserTable, found: _Found, plane: str) -> dict[str, int]:
    """Choose the shape's columns. Axes win over a ratio, and both over a tensor."""
    found = dict(found)
    for letter in _spare(found, plane):
        key = "semi_major" if letter == "a" else "semi_minor"
        ranked = [(rank + 2, column) for rank, column in found[letter][plane == "a*b*" :]]
        found[key] = sorted(found.get(key, []) + ranked)
    sizes = [
        min(keys, key=lambda key: found[key][0][0])
        for group in (_SHAPE_KEYS[0:3:2], _SHAPE_KEYS[1:4:2], _SHAPE_KEYS[4:])
        if (keys := [key for key in group if key in found])
    ]
    if len(sizes) < 2 or "theta" not in found:
        entries = _TENSOR + _THIRD * all(key in found for key in _THIRD)
        columns = {key: only_column(table, key, found[key]) for key in entries}
        numbered = table.headings[columns["g11"]].name.endswith("11")
        if plane == "a*b*" and numbered and any(h.name[1:] == "33" for h in table.headings):
            problem = "authors number L*, a* and b* in different orders; name them gaa, gLa, ..."
            raise table.error(table.header, list(columns.values()), problem)
        return columns
    columns = {key: only_column(table, key, found[key]) for key in sizes[:2]}
    angle = only_column(table, "theta", found["theta"])
    return columns | {"theta_rad" if table.headings[angle].unit == "rad" else "theta_deg": angle}


def _check_third_dimension(table: UserTable, found: _Found, read: Collection[int]) -> None:
    """Name the columns of a third dimension that the shape leaves out."""
    left = [i for key in (*_THIRD, "third_axis") for _, i in found.get(key, ()) if i not in read]
    if left and all(key in found for key in _TENSOR + _THIRD):
        doubt = "the axes are read, as flat ellipses; to read the ellipsoids instead, give the axes"
        if found["g33"][0][1] in left:
            warn(table, left, f"{doubt} the meaning 'skip'")
    elif left:
        problem = (
            "this belongs to a third dimension; give an ellipsoid as g11, g12, g22, g13, g23, g33, "
            "or give this the meaning 'skip' to read flat ellipses"
        )
        raise table.error(table.header, left, problem)


def _shape_beside(table: UserTable, center: Collection[int]) -> dict[str, int]:
    """Return the shape's columns, beside a center in a space other than the CIE's planes."""
    headings = [Heading() if i in center else h for i, h in enumerate(table.headings)]
    found = _candidates(headings, table.given)
    if missing := _missing_shape(found, _spare(found, "xy")):
        raise incomplete(table, f"no column {', '.join(missing)}", EXPECTED, "l s Y a b theta")
    columns = _shape(table, found, "xy")
    _check_third_dimension(table, found, columns.values())
    return columns


def find_columns(table: UserTable, planes: Sequence[str] = tuple(_PLANES)) -> dict[str, int]:
    r"""Return the position of each column to read: a center, a shape, any luminance and white.

    The center's keys are `XY`, `LAB`, or u and v. The shape's are `SHAPE`, or in their place
    major_axis, minor_axis, a_over_b, b_over_a and theta_rad; or g11, g12 and g22, with g13, g23 and
    g33 for an ellipsoid. `planes` are those of "xy", "u′v′" and "a*b*" that the center may be in.

    Examples
    --------
    >>> from io import StringIO
    >>> from conemetric.files.tables import read_user_table
    >>> file = StringIO("x,y,Y,a,a/b,θ\n")
    >>> find_columns(read_user_table(file, rate_header))
    {'x': 0, 'y': 1, 'semi_major': 3, 'a_over_b': 4, 'theta_deg': 5, 'luminance': 2}
    """
    found = _candidates(table.headings, table.given)
    plane = _plane(table, found, planes)
    columns = {key: only_column(table, key, found[key]) for key in _PLANES[plane]}
    columns |= _shape(table, found, plane)
    _check_third_dimension(table, found, columns.values())
    if "luminance" in found:
        columns["luminance"] = only_column(table, "luminance", found["luminance"])
    columns |= white_columns(table, columns.values())
    if plane == "u′v′" and not re.search("['p]", table.headings[columns["v"]].name):
        doubt = "these are read as the u′, v′ of 1976, not the u, v of 1960; add primes if so"
        warn(table, [columns["u"], columns["v"]], doubt)
    # Beside an ellipsoid, a column such as log Y may be the coordinate that g33 refers to.
    lit = plane == "a*b*" or ("luminance" in columns and "g33" not in columns)
    check_unread_columns(table, columns.values(), lit=lit)
    return columns
