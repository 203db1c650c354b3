"""Columns that tell how the colors were seen: their luminance, and the white of each row."""

import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from conemetric._common import Array
from conemetric.colorimetry.viewing import Viewing
from conemetric.evaluation.datasets import FOOT_LAMBERT
from conemetric.files._entries import Entries, warn
from conemetric.files._headings import Heading
from conemetric.files.cells import is_blank, quoted
from conemetric.files.tables import UserTable
from conemetric.geometry.metric import check_options

#: A named white this near to the viewing's in xy is taken for it, as D65 is for its 10° form.
_SAME_WHITE = 0.003
_WHITE_PART = re.compile(r"(?:white(?:point)?|w)([xyz])|([xyz])(?:w|n|white(?:point)?)", re.I)
_WHITE_NAME = re.compile(r"(?:ref(?:erence)?)?white(?:point)?|illum(?:inant)?")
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
_FRACTIONS = 1.5
_WEIGHT = re.compile(r"w|wt|weights?|weighting(?:factor)?")
_SURROUNDINGS = re.compile(
    r"la|yb|(?:adapt\w*|background|bg|surround)(?:lum\w*|y)|(?:lum\w*|y)(?:adapt\w*|background|bg)"
)


def check_arguments(viewing: Viewing, luminance: float) -> None:
    """Check the arguments that both readers take."""
    check_options(viewing, "raise")
    if not (isinstance(luminance, Real) and 0 < float(luminance) < math.inf):
        raise ValueError(f"luminance must be a positive, finite number, not {luminance!r}")


def is_luminance(heading: Heading) -> bool:
    """Tell whether a heading names a luminance beyond doubt. A bare Y may be a chromaticity."""
    name = heading.name.lower()
    return bool(
        _LUMINANCE.fullmatch(name)
        or (name in ("y", "l") and heading.unit in ("cd/m²", "fL"))
        or (name, heading.unit) == ("y", "%")
        or heading.name in ("Y10", "Y2", "Y1964")
    )


def _is_white(heading: Heading) -> bool:
    name = heading.name.lower()
    return bool(_WHITE_PART.fullmatch(name) or _WHITE_NAME.fullmatch(name)) or (
        name == "whiteluminance"
    )


def is_condition(heading: Heading) -> bool:
    """Tell whether a heading names a luminance, or the white or a part of it."""
    return _is_white(heading) or is_luminance(heading)


def without_unasked_whites(table: UserTable, viewing: Viewing) -> UserTable:
    """Hide the columns of whites, with a warning, unless ``columns`` names one of them."""
    whites = [i for i, heading in enumerate(table.headings) if _is_white(heading)]
    if not whites or table.given.intersection(whites):
        return table
    cells = {str(cell).strip().upper() for _, row in table.rows for cell in row[whites[0] :][:1]}
    if len(whites) > 1 or cells != {viewing.white}:
        text = str(table.header[1][whites[0]]).strip()
        doubt = (
            f"this is not read, so the white is the viewing's, {viewing.white}; to give each row "
            f"its own, pass columns={{{text!r}: {text!r}}} or --columns {f'{text}={text}'!r}"
        )
        warn(table, whites, doubt)
    names = table.names or table.header[1]
    return replace(table, names=["" if i in whites else name for i, name in enumerate(names)])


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
        raise entries.table.error(entries.table.header, [entries.columns[key]], problem)
    if heading.unit:
        return {"%": viewing.white_luminance / 100, "fL": FOOT_LAMBERT, "cd/m²": 1}[heading.unit]
    return viewing.white_luminance / entries.values["Yw"] if "Yw" in entries.values else 1


def warn_of_fractions(entries: Entries, keys: Sequence[str], viewing: Viewing) -> None:
    """Warn if luminances, with no unit or white to vouch for them, all lie from 0 to 1."""
    unit, largest = entries.heading(keys[0]).unit, max(entries.values[k].max() for k in keys)
    white = entries.values["Yw"].min() if "Yw" in entries.values else viewing.white_luminance
    if 0 < largest < _FRACTIONS and (unit == "%" or (not unit and white > 5)):
        entries.warn(
            keys,
            f"no luminance is above {largest:.3g}, so they look like fractions of the white's, on "
            f"a scale from 0 to 1, but they are read as {unit or 'cd/m²'}; multiply them by "
            f"{100 if unit else white:g}, or, if they are that dim, add the unit: 'Y (cd/m2)'",
        )


def warn_of_small_lightness(entries: Entries, keys: Sequence[str]) -> None:
    """Warn if lightnesses all lie from 0 to 1, as those of Oklab do."""
    if 0 < (largest := max(entries.values[key].max() for key in keys)) < _FRACTIONS:
        doubt = f"no lightness is above {largest:.3g}, but they are read as CIELAB's, from 0 to 100"
        entries.warn(keys, doubt)


def white_columns(table: UserTable, taken: Collection[int]) -> dict[str, int]:
    """Find Xw, Yw, Zw or xw, yw, or a Yw alone. Xn and ``white X`` are other names for Xw."""
    found: dict[str, int] = {}
    for column, heading in enumerate(table.headings):
        part = _WHITE_PART.fullmatch(heading.name)
        if column in taken or not (part or heading.name.lower() == "whiteluminance"):
            continue
        key = (part[1] or part[2] if part else "Y") + "w"
        if found.setdefault(key, column) != column:
            problem = "each could be the white's; keep only one"
            raise table.error(table.header, [found[key], column], problem)
    if set(found) == {"xw", "yw", "zw"}:
        return {key.capitalize(): column for key, column in found.items()}
    if set(found) == {"Xw", "Yw"}:  # a header in capitals
        return {key.lower(): column for key, column in found.items()}
    for keys in (("Xw", "Yw", "Zw"), ("xw", "yw", "Yw"), ("xw", "yw")):
        if set(keys) <= set(found):
            return {key: found[key] for key in keys}
    if set(found) - {"Yw"}:
        problem = "a white needs the columns Xw, Yw, Zw or xw, yw; complete them, or skip them"
        raise table.error(table.header, list(found.values()), problem)
    return found


def _named_whites(table: UserTable, viewing: Viewing) -> list[object]:
    """Return each row's white, from a column such as ``illuminant`` if there is one."""
    named = [i for i, h in enumerate(table.headings) if _WHITE_NAME.fullmatch(h.name.lower())]
    if not named:
        return [viewing.white] * len(table.rows)
    cells = [row[named[0]] if named[0] < len(row) else None for _, row in table.rows]
    texts = ["" if is_blank(cell) else str(cell).strip().upper() for cell in cells]
    whites: dict[str, object] = {}
    for text in dict.fromkeys(texts):
        try:
            gap = math.dist(Viewing(text).white_xy, viewing.white_xy)
        except ValueError:
            doubt = f"{quoted(text)} is not a known white, so its rows get {viewing.white}"
            warn(table, named[:1], doubt)
            gap = 0
        whites[text] = text if gap > _SAME_WHITE else viewing.white
    return [whites[text] for text in texts]


def _whites(entries: Entries, viewing: Viewing) -> list[object]:
    values = entries.values
    if "Xw" in values:
        XYZ = np.column_stack([values[key] for key in ("Xw", "Yw", "Zw")])
        entries.require(XYZ.min(axis=1) > 0, ["Xw", "Yw", "Zw"], "({}, {}, {}) is not a white")
        return list(map(tuple, (XYZ[:, :2] / XYZ.sum(axis=1, keepdims=True)).tolist()))
    if "xw" in values:
        return list(zip(values["xw"].tolist(), values["yw"].tolist(), strict=True))
    return _named_whites(entries.table, viewing)


def by_viewing(entries: Entries, viewing: Viewing) -> Iterator[tuple[NDArray[np.integer], Viewing]]:
    """Group the rows by their white. The table's white replaces the viewing's.

    A white whose Y is 1 or 100 only sets the scale, and keeps the viewing's luminance.
    """
    luminances = np.full(len(entries.table.rows), float(viewing.white_luminance))
    if "Yw" in entries.values:
        Y, unit = entries.values["Yw"], entries.heading("Yw").unit
        entries.require(Y > 0, ["Yw"], "the white's luminance must be above 0, not {}")
        relative = np.isin(Y, (1, 100)) & (unit in ("", "%"))
        luminances = np.where(relative, luminances, Y * (FOOT_LAMBERT if unit == "fL" else 1))
    groups: dict[tuple[object, float], list[int]] = {}
    for row, key in enumerate(zip(_whites(entries, viewing), luminances.tolist(), strict=True)):
        groups.setdefault(key, []).append(row)
    for (white, luminance), rows in groups.items():
        changes: Mapping = {"white": white, "white_luminance": luminance}
        try:
            own = replace(viewing, **changes)
        except ValueError as problem:
            columns = [i for key, i in entries.columns.items() if key[1:] == "w"]
            raise entries.table.error(entries.table.rows[rows[0]], columns, str(problem)) from None
        yield np.array(rows), own
