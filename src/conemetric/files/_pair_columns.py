"""Which columns of a user's table hold the coordinates of colors, and a judged difference."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations

from conemetric.files._conditions import check_unread_columns, is_condition, is_luminance
from conemetric.files._entries import only_column, warn
from conemetric.files._headings import Heading, has, heading
from conemetric.files._options import Options
from conemetric.files._whites import white_columns
from conemetric.files.tables import UserTable

EXPECTED = (
    "a table of pairs needs two colors (L1, a1, b1, L2, a2, b2; or the same for X, Y, Z; x, y, Y; "
    "u', v', Y; or R, G, B; or hex1, hex2) and their judged difference, dV"
)
#: The coordinates of each form of a color, those that need the fewest assumptions first.
FORMS = {
    "XYZ": ("X", "Y", "Z"),
    "xyY": ("x", "y", "Y"),
    "uvY": ("u'", "v'", "Y"),
    "Lab": ("L", "a", "b"),
    "xy": ("x", "y"),
    "uv": ("u'", "v'"),
    "RGB": ("R", "G", "B"),
    "hex": ("hex",),
    "LMS": ("L", "M", "S"),
    "DKL": ("Y", "LM", "S"),
    "lsY": ("l", "s", "Y"),
    "ls": ("l", "s"),
    "channels": ("level", "p", "q"),
}
_COORDINATE = (
    r"(?P<coordinate>[uv]'|[xyzlab]10|lum(?:inance)?|lv|red|green|blue|[xyzlabrgmspq]"
    r"|lm|rg|s?l\+m|slum|level"
    r"|hex(?:code)?|s?rgb|colou?r)"
)
_SYNONYMS = {
    **dict.fromkeys(["lum", "luminance", "lv", "l+m"], "Y"),
    **dict.fromkeys(["hexcode", "rgb", "srgb", "color", "colour"], "hex"),
    **{"red": "R", "green": "G", "blue": "B", "hex": "hex", "level": "level"},
    **{"lm": "LM", "rg": "LM", "sl+m": "S", "slum": "S"},
}
#: What tells the two ends apart. Anything else, such as the d of dL or the sd of L_sd, is no end.
_END = (
    r"(?:colou?r|stim(?:ulus)?|sample|patch|end|c|s|p)?(?P<end>0?[012]|[ab]|i|j|ii"
    r"|ref(?:erence)?|std|standard|target|anchor|first|left|start|from"
    r"|test|sample|sam|smp|spl|bat(?:ch)?|trial|comp(?:arison)?|match|second|right|end|to|[rst])"
)
_SPLITS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (_COORDINATE + _END, _END + _COORDINATE, _COORDINATE + "(?P<end>)")
]
#: The names of a judged difference, the surest first.
JUDGED = (
    r"(d|δ|delta)v",
    r"(mean)?(judged|visual|vis|perceived|perceptual|observed)(colou?r)?"
    r"(diff(erence)?|distance|de|δe|deltae|dv)?|judge?ment|(d|δ|delta)e?(v|vis|visual)(mean)?",
    r"(mean)?(difference|dissimilarity)",
)
#: For each form in which a header gives two colors, their columns, under keys such as L1 and L2.
Layouts = dict[str, dict[str, int]]


@lru_cache(maxsize=1024)
def _splits(name: str) -> tuple[tuple[str, str], ...]:
    """Return each way to read a name as a coordinate and an end. "ba" is b of a, or a of b."""
    name = re.sub(r"^([uvUV])(\w+)'$", r"\1'\2", name)  # u1′ for u′1
    found = []
    for order, pattern in enumerate(_SPLITS):
        if match := pattern.fullmatch(name):
            written = match["coordinate"].removesuffix("10")
            end = match["end"].lower().replace("01", "1").replace("02", "2")
            found.append((_SYNONYMS.get(written.lower(), written), f"{order % 2}{end}"))
    return tuple(found)


def _ends(headings: Sequence[Heading]) -> dict[str, dict[str, list[int]]]:
    """For each end, the columns of each coordinate. A repeated bare name starts a second end."""
    ends: dict[str, dict[str, list[int]]] = {}
    for column, h in enumerate(headings):
        for coordinate, end in _splits(h.name):
            if end == "0" and coordinate in ends.get(end, ()):
                end = "0again"
            ends.setdefault(end, {}).setdefault(coordinate, []).append(column)
    return ends


def _columns(form: str, end: dict[str, list[int]]) -> list[list[int]]:
    """Return the columns of each coordinate, in another case if that is no other coordinate."""
    wanted = FORMS[form]
    if form == "XYZ" and "Y" in end and "y" in end:
        return [end.get(key, []) for key in wanted]
    other = {key: key.swapcase() for key in wanted if key.swapcase() not in wanted}
    if form in ("uvY", "lsY", "DKL") and "Y" not in end:
        other.pop("Y", None)
    if form == "xy":
        other = {}  # X and Y without Z are no chromaticity
    return [end.get(key) or end.get(other.get(key, ""), []) for key in wanted]


def _two(ends: list[str]) -> list[str]:
    """Return the two ends that belong together, or nothing."""
    tags = {end[1:]: end for end in ends}
    if {"1", "2"} <= set(tags) and set(tags) <= {"", "0", "1", "2"}:
        return [tags["1"], tags["2"]]
    # L beside L_std could be a mean and its deviation, so a bare name goes only with a number.
    bare = "" in tags and not set(tags) & {"again", "1", "2", "0", "ref", "reference"}
    return ends if len(ends) == 2 and not bare else []


def _both_colors(headings: Sequence[Heading]) -> dict[str, list[dict[str, list[int]]]]:
    """Return the two ends of each form in which both are whole."""
    ends = _ends(headings)
    whole = {form: [tag for tag, end in ends.items() if all(_columns(form, end))] for form in FORMS}
    return {form: [ends[tag] for tag in two] for form in FORMS if (two := _two(whole[form]))}


def is_known(name: str) -> bool:
    """Tell whether a name is a coordinate of a color, or a condition."""
    return bool(_splits(heading(name).name)) or is_condition(heading(name))


def rate_colors(cells: Sequence[object], answered: bool) -> int:
    """Rate a header up to 5, as for ellipses: 4 for two whole colors, and 1 for the answer."""
    headings = [heading(cell) for cell in cells]
    numbered = sum(any(end[1:] for _, end in _splits(h.name)) for h in headings)
    return 4 + answered if _both_colors(headings) else min(numbered + answered, 3)


def rate_header(cells: Sequence[object]) -> int:
    """Rate a row as a header of pairs."""
    return rate_colors(cells, has(cells, "|".join(JUDGED)))


def keyed(table: UserTable, form: str, end: dict[str, list[int]], key: str) -> dict[str, int]:
    """Return the one column of each coordinate that is there, under a key such as "{}1"."""
    found = zip(map(key.format, FORMS[form]), _columns(form, end), strict=True)
    return {name: only_column(table, name, [(0, i) for i in ties]) for name, ties in found if ties}


def color_columns(layout: dict[str, int], end: str = "1") -> list[int]:
    """Return the columns of one of a layout's two colors."""
    return [column for key, column in layout.items() if key.endswith(end)]


def find_layouts(table: UserTable, options: Options) -> Layouts:
    """Return each form in which the table gives both colors, with the one to read first."""
    layouts = {
        form: keyed(table, form, first, "{}1") | keyed(table, form, second, "{}2")
        for form, (first, second) in _both_colors(table.headings).items()
    }
    firsts = {form: set(color_columns(layout)) for form, layout in layouts.items()}
    # x, y alone is part of x, y, Y, and in small letters part of x, y, z too.
    parts = {b for a, b in combinations(layouts, 2) if firsts[b] < firsts[a] and a != "Lab"}
    forms = [form for form in layouts if form not in parts]
    forms.sort(key=lambda form: (form not in options.forms, table.given.isdisjoint(firsts[form])))
    if forms and forms[0] not in options.forms:
        raise table.error(table.header, color_columns(layouts[forms[0]]), options.mismatch)
    return {form: layouts[form] for form in forms}


def pair_columns(
    table: UserTable, layouts: Layouts, others: dict[str, int]
) -> tuple[dict[str, int], str]:
    """Return the columns of the first layout, the others, a luminance and a white; and the form."""
    form, layout = next(iter(layouts.items()))
    taken = {*others.values(), *(i for one in layouts.values() for i in one.values())}
    columns = others | (white_columns(table, taken) or _white_numbered_zero(table, taken))
    lit = len(FORMS[form]) != 2
    shared = [(0, i) for i, h in enumerate(table.headings) if is_luminance(h) or h.name == "Y"]
    if shared and not lit:
        columns["luminance"], lit = only_column(table, "luminance", shared), True
    whole = [one for other, one in layouts.items() if len(FORMS[other]) != 2]
    if whole and not lit and table.given.isdisjoint(color_columns(layout)):
        doubt = "this is not read, so the colors have one luminance; give its space to read it"
        warn(table, color_columns(whole[0]), doubt)
    check_unread_columns(table, taken | set(columns.values()), lit=lit)
    return layout | columns, form


def _white_numbered_zero(table: UserTable, taken: set[int]) -> dict[str, int]:
    """Return the columns X0, Y0, Z0 that stand beside ends 1 and 2 for the white, as in COMBVD."""
    zero = _ends(table.headings).get("00", {})
    columns = {f"{key}w": zero[key][0] for key in "XYZ" if key in zero}
    return columns if len(columns) == 3 and not taken & set(columns.values()) else {}
