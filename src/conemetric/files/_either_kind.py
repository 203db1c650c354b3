"""Read tables whose kind, ellipses or pairs, is to be told from their headers, and pool them."""

from collections.abc import Sequence

import numpy as np

from conemetric.colorimetry.viewing import Viewing
from conemetric.evaluation.probes import Dataset, DifferenceProbes, EllipseProbes, Probes
from conemetric.files import _pair_columns, ellipse_columns, ellipses, pairs
from conemetric.files._given_columns import Columns, read_named_table, remedy
from conemetric.files.tables import MAX_ROWS, Source


def _rate(cells: Sequence[object]) -> int:
    return max(ellipse_columns.rate_header(cells), _pair_columns.rate_header(cells))


def _is_known(name: str) -> bool:
    return ellipse_columns._is_known(name) or _pair_columns.is_known(name)


def read_either(
    source: Source,
    viewing: Viewing,
    luminance: float,
    *,
    space: str | None,
    sheet: str | None,
    columns: Columns,
) -> Dataset:
    """Read a table as `read_ellipses` or `read_pairs` would, whichever its header is nearer to."""
    table = read_named_table(source, _rate, sheet, columns, _is_known)
    names = table.names or table.header[1]
    if not _rate(names):
        advice = remedy(["x", "y", "Y", "a", "b", "theta"], "dV")
        raise ValueError(
            f"{table.name} has no header: it begins with {table.listed_header()}; "
            f"{ellipse_columns.EXPECTED}, and {_pair_columns.EXPECTED}; {advice}"
        )
    as_ellipses = ellipse_columns.rate_header(names)
    if as_ellipses < 5 and _pair_columns.rate_header(names) >= as_ellipses:
        return pairs._from_table(table, viewing, luminance, space)
    dataset = ellipses._from_table(table, viewing, luminance)
    if space:
        raise ValueError(f"{table.name} holds ellipses, and only pairs take a space")
    return dataset


def has_pairs(dataset: Dataset) -> bool:
    """Tell a dataset of pairs from one of ellipses."""
    return isinstance(dataset.parts[0], DifferenceProbes)


def _joined(parts: Sequence[Probes]) -> Probes:
    def join(name: str) -> np.ndarray:
        return np.concatenate([getattr(part, name) for part in parts])

    if isinstance(parts[0], EllipseProbes):
        return EllipseProbes.from_tensors(join("centers"), join("tensors"), parts[0].viewing)
    return DifferenceProbes(join("centers"), join("directions"), join("observed"), parts[0].viewing)


def pool(datasets: Sequence[Dataset]) -> Dataset:
    """Join datasets of one kind, as if their rows stood in one table."""
    if len(datasets) == 1:
        return datasets[0]
    kinds = {has_pairs(dataset): dataset.label for dataset in datasets}
    if len(kinds) > 1:
        raise ValueError(
            f"{kinds[True]} holds pairs and {kinds[False]} ellipses, which share no scale; "
            "score them apart"
        )
    if sum(len(dataset.centers) for dataset in datasets) > MAX_ROWS:
        raise ValueError(f"the files have more than the limit of {MAX_ROWS:,} rows between them")
    by_viewing: dict[Viewing, list[Probes]] = {}
    for part in (part for dataset in datasets for part in dataset.parts):
        by_viewing.setdefault(part.viewing, []).append(part)
    return Dataset(f"{len(datasets)} files", tuple(map(_joined, by_viewing.values())))
