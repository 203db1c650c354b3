"""Columns that tell how the colors were seen, and what to do if they are left unread."""

import re
from collections.abc import Collection
from difflib import get_close_matches

from conemetric.files._entries import warn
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
