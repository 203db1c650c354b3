"""The white that a table names, wherever it does so: it is used, or quoted in a warning."""

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from conemetric.colorimetry.viewing import WHITES, Viewing
from conemetric.evaluation.datasets import FOOT_LAMBERT
from conemetric.files._entries import Entries, warn
from conemetric.files._headings import WHITE, Heading
from conemetric.files._options import Options
from conemetric.files.cells import _stripped, quoted
from conemetric.files.tables import UserTable

#: A named white this near to another in xy is taken for it, as D65 is for its 10° form.
_SAME_WHITE = 0.003
_PART = re.compile(r"(?:white(?:point)?|w)([xyz])|([xyz])(?:w|n|white(?:point)?)", re.I)
_NAME = re.compile(r"(?:ref(?:erence)?)?white(?:point)?|illum(?:inant)?", re.I)
#: Text that speaks of a white without naming one that can be used.
_HINT = re.compile(
    r"(?i:(?:illuminant|white ?point|ref\w* white|white ?[:=]).{0,12}\d)"
    r"|\b\d{4} ?K\b|\b(?:TL84|CWF|CCT)\b|\sF(?:2|7|11)\b"
)
#: Under these headings, a bare A or C is a label.
_LABEL = re.compile(r"obs|subj|partic|name|id$|session|group|block|answer|resp|key", re.I)


class _Mention(NamedTuple):
    text: str
    columns: list[int]
    white: str  # empty if it has no name
    binding: bool  # whether it is said, beyond doubt, of the whole table


def _is_part(heading: Heading) -> bool:
    return bool(_PART.fullmatch(heading.name)) or heading.name.lower() == "whiteluminance"


def is_white(heading: Heading) -> bool:
    """Tell whether a heading names the white or a part of it."""
    return _is_part(heading) or bool(_NAME.fullmatch(heading.name))


def _asking(table: UserTable, column: int, meaning: str = "") -> str:
    text = str(table.header[1][column]).strip()
    pair = f"columns={{{text!r}: {meaning or text!r}}} or --columns {f'{text}={meaning or text}'!r}"
    return f"to give each row its own, pass {pair}"


def without_unasked_whites(table: UserTable, viewing: Viewing) -> UserTable:
    """Hide columns such as Xw, with a warning, unless ``columns`` names one of them."""
    parts = [i for i, heading in enumerate(table.headings) if _is_part(heading)]
    if not parts or any(is_white(table.headings[i]) for i in table.given):
        return table
    doubt = f"this is not read, so the white is the viewing's, {viewing.white}"
    warn(table, parts, f"{doubt}; {_asking(table, parts[0])}")
    names = table.names or table.header[1]
    return replace(table, names=["" if i in parts else name for i, name in enumerate(names)])


def white_columns(table: UserTable, taken: Collection[int]) -> dict[str, int]:
    """Find Xw, Yw, Zw or xw, yw, or a Yw alone. Xn and ``white X`` are other names for Xw."""
    found: dict[str, int] = {}
    for column, heading in enumerate(table.headings):
        if column in taken or not _is_part(heading):
            continue
        part = _PART.fullmatch(heading.name)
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


def _names_in(text: str) -> list[str]:
    return [found[found.lastgroup or 0].upper().replace("-", "") for found in WHITE.finditer(text)]


def _name_of(text: str) -> str:
    return next(iter(_names_in(text)), text.upper())


def _in_text(text: str, columns: list[int], *, binding: bool) -> list[_Mention]:
    found = [_Mention(text, columns, name, binding) for name in _names_in(text)]
    return found or [_Mention(text, columns, "", binding=False)] * bool(_HINT.search(text))


def _mentions(entries: Entries) -> tuple[list[_Mention], list[int]]:
    """Return every mention of a white, and the columns that hold one in each row."""
    table, found, listing = entries.table, [], []
    for _, row in (*table.title, *table.remarks):
        found += _in_text(" ".join(filter(None, map(_stripped, row))), [], binding=True)
    for i, heading in enumerate(table.headings):
        if i in table.given and not heading.name:
            continue  # skipped
        read = i in entries.columns.values()
        for text in {_stripped(table.header[1][i]), _stripped((table.names or table.header[1])[i])}:
            found += _in_text(text, [i], binding=read)
        cells = [] if read else list(dict.fromkeys(map(_stripped, table._column(i))))
        texts = list(filter(None, cells))
        listed = bool(cells) and all(_names_in(text) or text in WHITES for text in cells)
        if _NAME.fullmatch(heading.name) or (listed and any(map(_names_in, texts))):
            listing.append(i)
            found += [_Mention(text, [i], _name_of(text), binding=True) for text in texts]
        elif listed and "B" not in texts and not _LABEL.search(heading.name):
            found += [_Mention(text, [i], text, binding=False) for text in texts]
        else:
            found += [mention for text in texts for mention in _in_text(text, [i], binding=False)]
    return found, sorted(
        listing, key=lambda i: (i not in table.given, not is_white(table.headings[i]))
    )


def _is_near(name: str, viewing: Viewing) -> bool:
    return name in WHITES and math.dist(WHITES[name], viewing.white_xy) <= _SAME_WHITE


def _numeric_whites(entries: Entries) -> list[Any]:
    values = entries.values
    if "Xw" in values:
        XYZ = np.column_stack([values[key] for key in ("Xw", "Yw", "Zw")])
        entries.require(XYZ.min(axis=1) > 0, ["Xw", "Yw", "Zw"], "({}, {}, {}) is not a white")
        return list(map(tuple, (XYZ[:, :2] / XYZ.sum(axis=1, keepdims=True)).tolist()))
    return list(zip(values.get("xw", []), values.get("yw", []), strict=True))


def _listed_whites(table: UserTable, column: int, viewing: Viewing) -> list[Any]:
    texts, whites = list(map(_stripped, table._column(column))), {}
    for text in dict.fromkeys(texts):
        if (name := _name_of(text)) not in WHITES:
            warn(
                table,
                [column],
                f"{quoted(name)} is not a known white, so its rows get {viewing.white}",
            )
        whites[text] = name if name in WHITES and not _is_near(name, viewing) else viewing.white
    return [whites[text] for text in texts]


def _luminances(entries: Entries, viewing: Viewing) -> list[float]:
    """Return the white's luminance in each row. A Yw of 1 or 100 only sets the scale."""
    if "Yw" not in entries.values:
        return [float(viewing.white_luminance)] * len(entries.table.rows)
    Y, unit = entries.values["Yw"], entries.heading("Yw").unit
    entries.require(Y > 0, ["Yw"], "the white's luminance must be above 0, not {}")
    relative = np.isin(Y, (1, 100)) & (unit in ("", "%"))
    measured = Y * (FOOT_LAMBERT if unit == "fL" else 1)
    return np.where(relative, viewing.white_luminance, measured).tolist()


def _warn_of_unused(table: UserTable, mentions: list[_Mention], used: list[Viewing]) -> None:
    whites = " or ".join(dict.fromkeys(str(viewing.white) for viewing in used[:3]))
    # A white with no name cannot be compared. Whoever has set the white is taken to know of it.
    unused = [
        mention
        for mention in mentions
        if not any(_is_near(mention.white, viewing) for viewing in used)
        and (mention.white in WHITES or whites == Viewing.white)
    ]
    for mention in {mention.white: mention for mention in unused[::-1]}.values():
        advice = "if it is the white of these colors, give it in the viewing or with --white"
        if mention.columns and mention.text != _stripped(table.header[1][mention.columns[0]]):
            advice += f"; {_asking(table, mention.columns[0], 'white')}"
        doubt = f"{mention.text[:100]!r} is not read, so the white is the viewing's, {whites}"
        warn(table, mention.columns, f"{doubt}; {advice}")


def by_viewing(
    entries: Entries, options: Options, *, unasked: bool = True
) -> Iterator[tuple[Any, Viewing]]:
    """Group the rows by their white, and return the row numbers and the viewing of each group.

    The one white that a table names is used unless the user has given one. A column of whites
    wins over both: if `unasked` when it is headed as such, and always if ``columns`` names it.
    """
    table, viewing = entries.table, options.viewing
    mentions, listing = _mentions(entries)
    names = {mention.white for mention in mentions if mention.binding}
    if not options.white_given and len(names) == 1 and names <= set(WHITES):
        viewing = replace(viewing, white=names.pop())
    whites = _numeric_whites(entries)
    for column in listing[: not whites]:
        headed = is_white(table.headings[column])
        if column in table.given or (unasked and (headed or not options.white_given)):
            whites = _listed_whites(table, column, viewing)
            mentions = [mention for mention in mentions if mention.columns != [column]]
    whites = whites or [viewing.white] * len(table.rows)
    groups: dict[tuple[Any, float], list[int]] = {}
    for row, key in enumerate(zip(whites, _luminances(entries, viewing), strict=True)):
        groups.setdefault(key, []).append(row)
    viewings = []
    for (white, luminance), rows in groups.items():
        try:
            viewings.append(replace(viewing, white=white, white_luminance=luminance))
        except ValueError as problem:
            columns = [i for key, i in entries.columns.items() if key[1:] == "w"]
            raise table.error(table.rows[rows[0]], columns, str(problem)) from None
    _warn_of_unused(table, mentions, viewings)
    return zip(map(np.array, groups.values()), viewings, strict=True)
