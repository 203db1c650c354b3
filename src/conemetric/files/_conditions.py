"""Columns that tell how the colors were seen, and what to do if they are left unread."""

import re
from collections.abc import Collection, Sequence
from difflib import get_close_matches

from conemetric._common import Array
from conemetric.colorimetry.viewing import Viewing
from conemetric.evaluation.datasets import FOOT_LAMBERT
from conemetric.files._entries import Entries, warn
from conemetric.files._headings import Heading
from conemetric.files._whites import is_white
from conemetric.files.tables import UserTable

_LUMINANCE = re.compile(r"(?:lum(?:inance)?|lv)(?:y|l|10)?|yluminance|ycdm2|ynits|yftl")
_MAYBE_LUMINANCE = re.compile(
    r".*(?<!il)lumin.*|(?:log\d*|rel\w*|mean|cap|big)(?:y|l|lum)|lum.*|.*lightness"
    r"|l(?:\d*|ref|std|test|sample)"
    r"|(?:y|l|lv)(?:cd.*|td|trolands?|ml|asb|lux|rel.*|mean|avg|abs|value|factor|norm.*|over[yl].+)"
    r"|yy|brightness|intensity|reflectance|trolands?|td|nits?|cd(?:.*m2)?|beta|lrv|munsellv(?:alue)?"
    r"|leuchtdichte|helligkeit"
)
#: Y, Lv or lum as one word of several, as in ``ref_Y``, ``sampleY`` and ``%Y``, but not ``Y/N``.
_LUMINANCE_AS_WORD = re.compile(r"(?<![A-Z])Y(?![A-Za-z]|/N\b)|(?i:(?<![a-z])(?:lum|lv)(?![a-z]))")
#: Below this, luminances look like fractions of the white's. A measured white may be just over 1.
FRACTIONS = 1.5
_WEIGHT = re.compile(r"w|wt|weights?|weighting(?:factor)?")
_SURROUNDINGS = re.compile(
    r"la|yb|(?:adapt\w*|background|bg|surround)(?:lum\w*|y)|(?:lum\w*|y)(?:adapt\w*|background|bg)"
)


def is_luminance(heading: Heading) -> bool:
    """Tell whether a heading names a luminance beyond doubt. A bare Y may be a chromaticity."""
    name = heading.name.lower()
    return bool(
        _LUMINANCE.fullmatch(name)
        or (name in ("y", "l") and heading.unit in ("cd/m²", "fL"))
        or (name, heading.unit) == ("y", "%")
        or heading.name in ("Y10", "Y2", "Y1964")
    )


def is_condition(heading: Heading) -> bool:
    """Tell whether a heading names a luminance, or the white or a part of it."""
    return is_white(heading) or is_luminance(heading)


def check_unread_columns(table: UserTable, read: Collection[int], *, lit: bool) -> None:
    """Name each column left over that could change the score. `lit`: a luminance was found."""
    for column, heading in enumerate(table.headings):
        name = heading.name.lower()
        if column in read:
            continue
        if _WEIGHT.fullmatch(name):
            warn(table, [column], "weights are not used; every row counts once in STRESS")
        elif _SURROUNDINGS.fullmatch(name):
            warn(table, [column], "this is not read; give such conditions in the viewing")
        elif lit and is_luminance(heading):
            warn(table, [column], "this is not read, since other columns give the luminance")
        elif not lit and _may_be_luminance(table, column):
            text = str(table.header[1][column]).strip()
            problem = (
                "this looks like a luminance; if it is one in cd/m², say so with "
                f"columns={{{text!r}: 'luminance'}} or --columns {f'{text}=luminance'!r}; "
                "otherwise convert it, or give it the meaning 'skip'"
            )
            raise table.error(table.header, [column], problem)


def _may_be_luminance(table: UserTable, column: int) -> bool:
    heading, others = table.headings[column], table.headings
    name, text = heading.name.lower(), str((table.names or table.header[1])[column])
    misspelled = get_close_matches(name, ["luminance"], cutoff=0.8) and "illum" not in name
    like_Y = re.fullmatch(r"Y[^a-z].*|Y[a-z]?|y\d+", heading.name)
    if like_Y and name == heading.name and any(h.name == "x" + name[1:] for h in others):
        return False  # a chromaticity, such as the y10 of x10
    unit = heading.unit in ("cd/m²", "fL") or (name, heading.unit) == ("r", "%")
    worded = name and _LUMINANCE_AS_WORD.search(text)
    return bool(misspelled or like_Y or unit or worded or _MAYBE_LUMINANCE.fullmatch(name))


def luminance_factor(entries: Entries, key: str, viewing: Viewing) -> Array | float:
    """Return what turns a column of luminances or tristimulus values into cd/m²."""
    heading = entries.heading(key)
    if heading.power or heading.unit not in ("", "%", "fL", "cd/m²"):
        problem = "give a luminance in cd/m², in fL or in % of the white's, with no factor"
        raise entries.refuse([key], problem)
    if heading.unit:
        return {"%": viewing.white_luminance / 100, "fL": FOOT_LAMBERT, "cd/m²": 1}[heading.unit]
    return viewing.white_luminance / entries.values["Yw"] if "Yw" in entries.values else 1


def warn_of_fractions(entries: Entries, keys: Sequence[str], viewing: Viewing) -> None:
    """Warn if luminances, with no unit or white to vouch for them, all lie from 0 to 1."""
    unit, largest = entries.heading(keys[0]).unit, max(entries.values[k].max() for k in keys)
    white = entries.values["Yw"].min() if "Yw" in entries.values else viewing.white_luminance
    if 0 < largest < FRACTIONS and (unit == "%" or (not unit and white > 5)):
        entries.warn(
            keys,
            f"no luminance is above {largest:.3g}, so they look like fractions of the white's, on "
            f"a scale from 0 to 1, but they are read as {unit or 'cd/m²'}; multiply them by "
            f"{100 if unit else white:g}, or, if they are that dim, add the unit: 'Y (cd/m2)'",
        )
