"""A user's own record of right and wrong answers, read as trials to fit thresholds to."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from conemetric._common import Array
from conemetric.colorimetry.viewing import Viewing
from conemetric.evaluation.datasets import APERTURE_LUMINANCE
from conemetric.evaluation.trials import Trials
from conemetric.files._colors import Colors
from conemetric.files._entries import Entries, named, warn
from conemetric.files._given_columns import Columns, incomplete, read_named_table
from conemetric.files._headings import heading
from conemetric.files._options import Options
from conemetric.files._pair_columns import find_layouts, pair_columns, rate_colors
from conemetric.files._steps import both_ends, is_step_or_color, rate_steps, read_steps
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
_WORDS = dict.fromkeys(["true", "yes", "y", "correct", "right"], 1) | dict.fromkeys(
    ["false", "no", "n", "incorrect", "wrong"], 0
)
#: The columns that Chapter 17's experiment saves, and the gray that it leaves unsaid.
_RING = {"direction": "direction", "step": "stepuv", "gap": "gap", "answer": "answer"}
_RING_CENTER = {"u'": 0.19783, "v'": 0.46834, "luminance": 24.6}


def _is_ring(cells: Sequence[object]) -> bool:
    return set(_RING.values()) <= {heading(cell).name.lower() for cell in cells}


def _has_answers(cells: Sequence[object]) -> bool:
    names = (heading(cell).name.lower() for cell in cells)
    return _is_ring(cells) or any(re.fullmatch(_ANSWERS["correct"], name) for name in names)


def _rate(cells: Sequence[object]) -> int:
    headings, answered = [heading(cell) for cell in cells], _has_answers(cells)
    return max(rate_colors(headings, answered), rate_steps(headings) + answered)


def _is_known(name: str) -> bool:
    patterns = "|".join((_ANSWERS | _STEP).values())
    return bool(re.fullmatch(patterns, heading(name).name.lower())) or is_step_or_color(name)


def _with_columns(table: UserTable, added: dict[str, Sequence[object]]) -> UserTable:
    width, names = len(table.header[1]), table.names or table.header[1]
    rows: list[Row] = [
        (number, [*[*cells, *[None] * width][:width], *more])
        for (number, cells), *more in zip(table.rows, *added.values(), strict=True)
    ]
    header = table.header[0], [*table.header[1], *added]
    given = table.given.union(range(width, width + len(added)))
    return replace(table, header=header, names=[*names, *added], rows=rows, given=given)


def _from_ring(table: UserTable) -> UserTable:
    """Give the experiment's table the columns of any other."""
    found = named(table, _RING | {"note": "note"} | {name: name for name in _RING_CENTER})
    texts = {
        key: [_stripped(cell).lower() for cell in table._column(i)] for key, i in found.items()
    }
    for key in ("gap", "answer"):
        sides = np.isin(texts[key], ["up", "down", "left", "right"])
        Entries(table, found, texts).require(sides, [key], "{} is not up, down, left or right")
    if guessed := texts.get("note", []).count("guessing"):
        warn(table, [found["note"]], f"{guessed} trials were guessed, so this run measures little")
    added = {
        key: [value] * len(table.rows) for key, value in _RING_CENTER.items() if key not in found
    }
    return _with_columns(
        table, {**added, "correct": (np.array(texts["gap"]) == texts["answer"]).tolist()}
    )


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
        entries.require(
            correct <= 1, ["correct"], "{} is not 0 or 1, and there is no column trials"
        )
    elif correct.max() <= 1 and len(trials) > 3 and np.mean(np.diff(trials) == 1) > 0.5:
        problem = "this numbers the rows, and is no count of trials; give it the meaning 'skip'"
        raise entries.refuse(["trials"], problem)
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
    shown = layouts[0].ends[1] if layouts else [i for i, n in enumerate(names) if _is_known(str(n))]
    table = _answered(table, answers["correct"], shown)
    if layouts:
        columns = pair_columns(table, layouts, answers)
        colors: Colors | None = Colors.read(table, columns, layouts[0].form, options, "12")
    else:
        colors = read_steps(table, options, answers | step)
    if colors is None or ("direction" in colors.entries.values and not step):
        raise incomplete(table, "neither two whole colors nor a whole step", _EXPECTED, example)
    correct, trials = _counts(colors.entries)
    (_, colors), *others = colors.by_white()
    if others:
        raise ValueError(
            f"{table.name} has several whites; read the trials under each by themselves"
        )
    for column, h in enumerate(table.headings):
        person = h.name.lower() in ("observer", "participant", "subject")
        if person and (count := len(set(map(_stripped, table._column(column))) - {""})) > 1:
            warn(
                table, [column], f"the answers of {count} people are pooled, as if of one observer"
            )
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
    options = Options(viewing, luminance, space)
    return _from_table(read_named_table(source, _rate, sheet, columns, _is_known), options)
