"""Save a Fisher metric as JSON, and read it again bit for bit.

Version 1 of the file is one object with these members. Every later release must still read it.

- "format": "conemetric-fisher".
- "version": 1.
- "label": what tables and legends call the metric.
- "parameters": all 17, by name. JSON has no infinity, so an infinite tau is the string "inf".
- "notes": optional, for people; it plays no part in the metric.
"""

import json
import math
import os
import shutil
import uuid
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from conemetric.models.fisher import FisherMetric
from conemetric.models.fisher_parameters import FisherParameters, check_parameters

FilePath = str | os.PathLike[str]
FORMAT, VERSION = "conemetric-fisher", 1
#: In bytes. A real file has under a thousand.
LARGEST_FILE = 1_000_000


def save_metric(
    metric: FisherMetric, path: FilePath, notes: Mapping[str, Any] | None = None
) -> None:
    """Write a Fisher metric to a file. If that fails, a file already there is left as it was.

    Parameters
    ----------
    metric : FisherMetric
    path : str or path
    notes : mapping, optional
        Anything that JSON can hold, such as what the metric was fitted to.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     save_metric(FisherMetric(tau=math.inf), f"{folder}/mine.json")
    ...     read_metric(f"{folder}/mine.json").parameters.tau
    inf
    """
    if not isinstance(metric, FisherMetric):
        raise TypeError(f"only a Fisher metric can be saved, not a {type(metric).__name__}")
    check_parameters(metric.parameters)
    parameters = {
        name: "inf" if value == math.inf else float(value)
        for name, value in metric.parameters._asdict().items()
    }
    document = {"format": FORMAT, "version": VERSION, "label": str(metric.label)}
    document |= {"parameters": parameters} | ({"notes": dict(notes)} if notes else {})
    content = (json.dumps(document, indent=2, allow_nan=False) + "\n").encode("ascii")
    if len(content) > LARGEST_FILE:
        raise ValueError(f"the notes make the file larger than {LARGEST_FILE:,} bytes")
    try:
        _replace(Path(path).resolve(), content)
    except OSError as error:
        # Name the user's file, not the temporary one.
        raise OSError(error.errno, error.strerror or str(error), os.fspath(path)) from None


def _replace(target: Path, content: bytes) -> None:
    temporary = target.parent / f".{uuid.uuid4().hex}.tmp"
    try:
        with temporary.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            shutil.copymode(target, temporary)
        os.replace(temporary, target)
    finally:
        temporary.unlink(missing_ok=True)


def read_metric(path: FilePath) -> FisherMetric:
    """Read a metric that `save_metric` or a fit's ``save`` wrote.

    Parameters
    ----------
    path : str or path
        JSON in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.

    Raises
    ------
    ValueError
        If the file is damaged, is of another kind, or comes from a newer release.

    Examples
    --------
    >>> read_metric(Path(__file__).with_name("fisher_refit.json"))
    <metric: Fisher refit>
    """
    with open(os.fspath(path), "rb") as file:
        content = file.read(LARGEST_FILE + 1)
    try:
        return _to_metric(_parse(content))
    except ValueError as error:
        raise ValueError(f"{os.fspath(path)}: {error}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = {}
    for name, value in pairs:
        if name in members:
            raise ValueError(f"{name!r} appears twice")
        members[name] = value
    return members


def _parse(content: bytes) -> Any:
    if len(content) > LARGEST_FILE:
        raise ValueError(f"it has over {LARGEST_FILE:,} bytes, so it is not a saved metric")
    if not content.strip():
        raise ValueError("the file is empty")
    try:
        return json.loads(content, object_pairs_hook=_without_repeats)
    except UnicodeDecodeError as error:
        raise ValueError(
            f"byte {error.start} is not valid {error.encoding.upper()}; save the file as UTF-8"
        ) from None
    except json.JSONDecodeError as error:
        raise ValueError(
            f"damaged or not JSON at line {error.lineno}, column {error.colno} ({error.msg})"
        ) from None
    except RecursionError:
        raise ValueError("it is nested too deeply to be a saved metric") from None


def _to_metric(document: Any) -> FisherMetric:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise ValueError(f'not a saved metric: it has no "format": "{FORMAT}"')
    version = document.get("version")
    if (
        isinstance(version, bool)
        or not isinstance(version, int | float)
        or version % 1
        or version < 1
    ):
        raise ValueError(f'"version" must be a whole number, 1 or more, not {version!r}')
    if version > VERSION:
        raise ValueError(
            f"the file has version {version}, and this release reads up to version {VERSION}; "
            "upgrade conemetric"
        )
    label, parameters = document.get("label"), document.get("parameters")
    if not isinstance(label, str):
        raise ValueError('"label" must be text in quotes, and it is missing or is something else')
    if not isinstance(parameters, dict):
        raise ValueError('"parameters" must be an object with a number for each name')
    names = FisherParameters._fields
    faults = [f"{name} is missing" for name in names if name not in parameters]
    faults += [f"{name!r} is unknown" for name in parameters if name not in names]
    if faults:
        raise ValueError(f"among the parameters, {', '.join(faults)}")
    return FisherMetric(FisherParameters(*(_number(n, parameters[n]) for n in names)), label)


def _number(name: str, value: Any) -> float:
    if isinstance(value, str) and value.strip().lower() == "inf":
        return math.inf
    if type(value) not in (int, float):
        allowed = "a number without quotes" + (', or "inf"' if name == "tau" else "")
        raise ValueError(f"{name} must be {allowed}, not {json.dumps(value)}")
    # By way of text, a whole number too large for a float becomes infinite, and is refused as such.
    return float(repr(value))
