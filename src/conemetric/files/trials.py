"""A user's own record of right and wrong answers, read as trials to fit thresholds to."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from conemetric._common import Array
from conemetric.colorimetry.viewing import Viewing
from conemetric.evaluation.datasets import APERTURE_LUMINANCE
from conemetric.evaluation.trials import Trials
from conemetric.files._colors import Colors
from conemetric.files._entries import Entries, incomplete, named, warn
from conemetric.files._headings import has
from conemetric.files._options import Columns, Options
from conemetric.files._pair_columns import (
    color_columns,
    find_layouts,
    is_known,
    pair_columns,
    rate_colors,
)
from conemetric.files._steps import both_ends, rate_steps, read_steps
from conemetric.files.cells import _stripped, is_blank
from conemetric.files.tables import Source, UserTable
from conemetric.files.text import Row

_EXPECTED = (
    "a table of trials needs two colors, headed as pairs are (R1, G1, B1, R2, G2, B2 and the "
    "like), or a center and a step; and a column correct, which is 0 or 1, or a count out of trials"
)
_ANSWERS = {
    "correct": r"(?:n|num|number|is)?correct\??|(?:.*resp.*|n)?corr",
    "trials": r"n|(?:n|num|number(?:of)?|total)?trials|total|presentations",
}
_STEP = {"length": r"step(?:size|xy|u'?v'?)?|contrast"}
_WORDS = {"true": 1, "yes": 1, "correct": 1, "false": 0, "no": 0, "incorrect": 0, "wrong": 0}
#: The columns that Chapter 17's experiment saves, and the gray that it leaves unsaid.
_RING = ("direction", "stepuv", "gap", "answer")
_GRAY = {"u'": 0.19783, "v'": 0.46834, "luminance": 24.6}


def _is_ring(cells: Sequence[object]) -> bool:
    return all(has(cells, name) for name in _RING)


def _has_answers(cells: Sequence[object]) -> bool:
    return has(cells, _ANSWERS["correct"]) or _is_ring(cells)


def _rate(cells: Sequence[object]) -> int:
    answered = _has_answers(cells)
    return max(rate_colors(cells, answered), rate_steps(cells) + answered)


def _is_known(name: str) -> bool:
    return is_known(name) or has([name], "|".join((_ANSWERS | _STEP).values()))


def _from_ring(table: UserTable) -> UserTable:
    """Put the gray and a column ``correct`` before the columns of the experiment's table."""
    found = named(table, {name: name for name in ("gap", "answer", "note")})
    texts = {
        key: np.array([_stripped(c).lower() for c in table._column(i)], str)
        for key, i in found.items()
    }
    for key in ("gap", "answer"):
        sides = np.isin(texts[key], ["up", "down", "left", "right"])
        Entries(table, found, texts).require(sides, [key], "{} is not up, down, left or right")
    if guessed := np.sum(texts.get("note") == "guessing"):
        warn(table, [found["note"]], f"{guessed} trials were guessed, so this run measures little")
    rows: list[Row] = [
        (number, [*_GRAY.values(), int(right), *cells])
        for (number, cells), right in zip(table.rows, texts["gap"] == texts["answer"], strict=True)
    ]
    names = [*_GRAY, "correct", *(table.names or table.header[1])]
    return replace(table, header=(table.header[0], names), names=None, rows=rows, given=frozenset())


def _answered(table: UserTable, column: int, shown: Sequence[int]) -> UserTable:
    """Turn words into 1 and 0, and leave out rows with no answer, such as PsychoPy's pauses."""
    rows: list[Row] = []
    unanswered = []
    for (number, cells), cell in zip(table.rows, table._column(column), strict=True):
        if not is_blank(cell):
            answer = _WORDS.get(_stripped(cell).lower(), cell)
            rows.append((number, [*cells[:column], answer, *cells[column + 1 :]]))
        elif not all(map(is_blank, (cells[i] for i in shown if i < len(cells)))):
            unanswered.append(number)
    if rows and unanswered:
        doubt = f"{len(unanswered)} of the rows have no answer and are left out, from row"
        warn(table, [column], f"{doubt} {unanswered[0]} on; write 0 if they count as wrong")
    return replace(table, rows=rows)


def _counts(entries: Entries) -> tuple[Array, Array]:
    correct = entries.values["correct"]
    trials = entries.values.get("trials", np.ones_like(correct))
    if entries.heading("correct").unit:
        raise entries.refuse(["correct"], "give the number of right answers, not a percentage")
    problem = "{} is not a count of right answers; multiply a share by the number of trials"
    entries.require((correct >= 0) & (correct % 1 == 0), ["correct"], problem)
    if "trials" not in entries.values:
        entries.require(correct <= 1, ["correct"], "{} is not 0 or 1, and no column counts trials")
    elif correct.max() <= 1 and len(trials) > 3 and np.mean(trials > 1) >= 0.5:
        problem = "no row has more than 1 right, so this numbers the rows or is the run's total"
        raise entries.refuse(["trials"], f"{problem}; give it the meaning 'skip'")
    else:
        entries.require((trials >= 1) & (trials % 1 == 0), ["trials"], "{} is not a count above 0")
        entries.require(correct <= trials, ["correct", "trials"], "{} of {} cannot be right")
    return correct, trials


def _from_table(table: UserTable, options: Options) -> Trials:
    names = table.names or table.header[1]
    table._check_for_summary()
    table = _from_ring(table) if _is_ring(names) else table
    layouts, answers = find_layouts(table, options), named(table, _ANSWERS)
    example = "R1 G1 B1 R2 G2 B2 correct"
    if "correct" not in answers:
        raise incomplete(table, "no column correct" if _rate(names) else "", _EXPECTED, example)
    step = {} if layouts else named(table, _STEP)
    shown = [i for layout in layouts.values() for i in color_columns(layout, "2")]
    shown = shown or [i for i, name in enumerate(names) if _is_known(str(name)) or _rate([name])]
    table = _answered(table, answers["correct"], shown)
    if layouts:
        colors: Colors | None = Colors.read(table, *pair_columns(table, layouts, answers), options)
    else:
        colors = read_steps(table, options, answers | step)
    if colors is None or ("direction" in colors.values and not step):
        raise incomplete(table, "neither two whole colors nor a whole step", _EXPECTED, example)
    correct, trials = _counts(colors)
    (_, colors), *others = colors.by_white()
    if others:
        raise ValueError(f"{table.name} has several whites; read each one's trials apart")
    for column, h in enumerate(table.headings):
        person = h.name.lower() in ("observer", "participant", "subject")
        if person and (count := len(set(map(_stripped, table._column(column))) - {""})) > 1:
            warn(table, [column], f"the answers of {count} people are pooled, as one observer's")
    first, second = (colors.xyY(0), colors.xyY(1)) if layouts else both_ends(colors)
    return Trials(table.label, first, second, correct, trials, colors.viewing, colors.space)


def read_trials(
    source: Source,
    viewing: Viewing | None = None,
    luminance: float = APERTURE_LUMINANCE,
    *,
    space: Any = None,
    sheet: str | None = None,
    columns: Columns = None,
) -> Trials:
    r"""Read your own right and wrong answers, for `conemetric.fit_thresholds`.

    A row has the reference and the color that differs from it, headed as in `read_pairs`, or a
    center and a step as in `read_thresholds`. Its ``correct`` is 1 or 0, or a count out of
    ``trials``. Rows with no answer are left out. The trials that Chapter 17's experiment saves
    need no options. The book's page "Files" has the header rules.

    Parameters
    ----------
    source, viewing, luminance, space, sheet, columns
        As in `read_ellipses`, with the same limits, errors and warnings.

    Examples
    --------
    >>> from io import StringIO
    >>> read_trials(StringIO("hex1,hex2,correct,trials\n#808080,#828080,9,20"))
    <trials: the file, 20 at 1 center>
    """
    options = Options(viewing, luminance, space, sheet, columns)
    return _from_table(options.table(source, _rate, _is_known), options)
