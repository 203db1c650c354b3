"""A program written against a release keeps working, and imports run one way."""

import ast
import json
import pickle
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

import pytest
from public_interface import PACKAGE, RECORD, all_breaks, broken_calls, flags, public_modules

import conemetric
from conemetric._moves import MOVES

TESTS = Path(__file__).parent
RELEASED = json.loads(RECORD.read_text(encoding="utf-8"))
LAYERS = [
    "colorimetry",
    "geometry",
    "models",
    "tools",
    "evaluation",
    "files",
    "plotting",
    "reproduction",
]
ABOVE_THE_LAYERS = ["exercises", "commands"]


@pytest.mark.parametrize("name", RELEASED["modules"])
def test_every_released_name_is_there_and_takes_the_same_calls(name):
    assert all_breaks(name, RELEASED["modules"][name]) == {}


def test_every_public_name_is_recorded():
    """Give a new name an underscore, or keep it for good: python tests/public_interface.py."""
    unrecorded = [
        f"{module}.{name}"
        for module, names in public_modules().items()
        for name in names
        if name not in RELEASED["modules"].get(module, {})
    ]
    assert unrecorded == []


@pytest.mark.parametrize(
    ("function", "compatible"),
    [
        (lambda a, b=1, c=2, *, k=None, more=0: 0, True),
        (lambda b=1, a=0, *, k=None: 0, False),
        (lambda a, b=2, *, k=None: 0, False),
        (lambda a, *, b=1, k=None: 0, False),
        (lambda a, b=1: 0, False),
        (lambda a, b, *, k=None: 0, False),
        (lambda a, b=1, *, k=None, more: 0, False),
    ],
)
def test_the_check_tells_an_addition_from_a_break(function, compatible):
    assert (not list(broken_calls(function, ["a", "b=1", "*, k=None"]))) == compatible


def test_the_default_labels_are_the_released_ones():
    assert import_module("conemetric.models.fisher").FisherMetric().label == "Fisher"
    assert conemetric.fit({"macadam1942": 1}, starts=1).metric.label == "Fisher fit"


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_every_released_flag_is_there(command):
    assert set(RELEASED["flags"][command]) <= set(flags(command))


def test_every_released_chapter_keeps_its_address():
    notebooks = {path.name for path in (TESTS.parent / "notebooks").iterdir()}
    assert set(RELEASED["chapters"]) <= notebooks


@pytest.mark.parametrize("old", MOVES)
def test_a_moved_module_is_one_module_under_both_names(old):
    assert import_module(old) is import_module(MOVES[old])
    assert import_module(old).__spec__.name == MOVES[old]


def test_a_pickle_finds_a_class_under_its_old_module():
    error = pickle.loads(b"cconemetric.evaluation.table_workbook\nTooLargeError\n.")
    assert error.__module__ == "conemetric.files.workbook"


def imported_by(path):
    """Return what a source file imports, inside functions too, as full names."""
    package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    # The package's own front names, such as `score`, would reach any layer by a side door.
    barred = {*LAYERS[LAYERS.index(layer) + 1 :], *ABOVE_THE_LAYERS, *conemetric.__all__}
    wrong = [
        f"{path.name} imports {name}"
        for path in (PACKAGE / layer).rglob("*.py")
        for name in imported_by(path)
        if name.startswith("conemetric.") and name.split(".")[1] in barred
    ]
    assert wrong == []


def test_every_package_has_its_place_in_the_order():
    packages = {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    assert packages == {*LAYERS, *ABOVE_THE_LAYERS}


def test_the_library_imports_nothing_by_an_old_name():
    old = tuple(f"{name}." for name in MOVES)
    names = [(path.name, name) for path in PACKAGE.rglob("*.py") for name in imported_by(path)]
    assert [(file, name) for file, name in names if f"{name}.".startswith(old)] == []
