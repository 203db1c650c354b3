"""Read a table whose kind is to be told from its header, and pool several of one kind."""

from collections.abc import Sequence
from typing import Any

from conemetric.evaluation.probes import ContourProbes, Dataset, DifferenceProbes, Probes
from conemetric.files import _pair_columns, ellipse_columns, ellipses, pairs, thresholds, trials
from conemetric.files._entries import incomplete, warn
from conemetric.files._headings import has, heading
from conemetric.files._options import Options
from conemetric.files._steps import _steps
from conemetric.files.tables import MAX_ROWS, Source, UserTable

#: How Chapter 17's page fits its four-way trials.
_RING_FIT: dict[str, Any] = {"chance": 0.25, "criterion": 0.75, "lapses": 0.03, "slope": 3}


def _ratings(cells: Sequence[object]) -> dict[str, int]:
    """Rate a header as each kind. Only pairs and ellipses reach 5. Of equals, the first wins."""
    as_pairs = _pair_columns.rate_header(cells)
    as_steps = 3 if _steps([heading(cell) for cell in cells]) and not as_pairs else 0
    if has(cells, thresholds._THRESHOLD):
        as_steps = min(thresholds._rate(cells) + 1, 4)
    as_ellipses = ellipse_columns.rate_header(cells)
    return {
        "trials": min(trials._rate(cells) + 1, 4) if trials._has_answers(cells) else 0,
        "thresholds": as_steps,
        "pairs": as_pairs - (as_ellipses == 5),
        "ellipses": as_ellipses,
    }


def _rate(cells: Sequence[object]) -> int:
    return max(_ratings(cells).values())


def _is_known(name: str) -> bool:
    return ellipse_columns._is_known(name) or trials._is_known(name)


def _fitted(table: UserTable, options: Options, fitting: dict[str, Any]) -> Any:
    from conemetric.evaluation.thresholds import fit_thresholds

    record = trials._from_table(table, options)
    settings = (_RING_FIT if trials._is_ring(table.names or table.header[1]) else {}) | fitting
    if "chance" not in settings:
        raise ValueError(
            f"{table.name} holds trials, so say how often a guess is right: --chance 1/3, or "
            "fit_thresholds(read_trials(...), chance=1 / 3).dataset"
        )
    fit = fit_thresholds(record, **settings)
    for note in fit.notes:
        warn(table, [], note)
    return fit


def read_any(source: Source, options: Options, fitting: dict[str, float] | None = None) -> Any:
    """Return a table as the dataset that its header is nearest to, or as the fit of its trials."""
    table = options.table(source, _rate, _is_known)
    names = table.names or table.header[1]
    ratings = _ratings(names)
    kind = max(ratings, key=ratings.__getitem__)
    if not ratings[kind]:
        expected = f"{ellipse_columns.EXPECTED}, and {_pair_columns.EXPECTED}"
        raise incomplete(table, "", expected, "x y Y a b theta")
    if kind == "trials":
        return _fitted(table, options, fitting or {})
    module = {"ellipses": ellipses, "pairs": pairs, "thresholds": thresholds}[kind]
    dataset = module._from_table(table, options)
    if kind == "thresholds" and not has(names, thresholds._THRESHOLD):
        warn(table, [], "there is no column threshold, so each step is read as one")
    return dataset


def read_dataset(source: Source) -> Dataset:
    """Read a table of any kind with no options."""
    found = read_any(source, Options(None))
    return found if isinstance(found, Dataset) else found.dataset


def kind_of(part: Probes) -> str:
    """Return what each row of some probes is, such as "pair"."""
    if isinstance(part, ContourProbes):
        return ("threshold", "ellipse", "ellipsoid")[part.axes.shape[-1] - 1]
    return "pair" if isinstance(part, DifferenceProbes) else "ellipse"


def pool(datasets: Sequence[Dataset]) -> Dataset:
    """Join datasets that share a unit, as if their rows stood in one table."""
    if len(datasets) == 1:
        return datasets[0]
    judged = {kind_of(data.parts[0]) == "pair": data for data in datasets}
    if len(judged) > 1:
        raise ValueError(
            f"{judged[True].label} holds pairs and {judged[False].label} "
            f"{kind_of(judged[False].parts[0])}s, which share no scale; score them apart"
        )
    if sum(len(dataset.centers) for dataset in datasets) > MAX_ROWS:
        raise ValueError(f"the files have more than the limit of {MAX_ROWS:,} rows between them")
    return Dataset(f"{len(datasets)} files", tuple(p for data in datasets for p in data.parts))
