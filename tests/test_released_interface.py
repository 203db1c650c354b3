"""A program written against release 0.1.0 keeps working, and imports run one way.

fixtures/released_interface.json records that release. Each name has its parameters, or the keys of
its table, or null. "*, name" is keyword-only, and "=..." is a default that is not a plain value.
"""

import ast
import contextlib
import inspect
import json
import pickle
import re
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

import pytest

import conemetric
from conemetric.__main__ import main
from conemetric._moves import MOVES

TESTS, PACKAGE = Path(__file__).parent, Path(conemetric.__file__).parent
RELEASED = json.loads((TESTS / "fixtures/released_interface.json").read_text(encoding="utf-8"))
LAYERS = ["colorimetry", "geometry", "models", "evaluation", "files", "plotting", "reproduction"]
ABOVE_THE_LAYERS = ["exercises", "commands"]


def broken_calls(function, released):
    """Say how a call that the released parameters allowed would fail, or mean something else."""
    signature = inspect.signature(function)
    now, plain = signature.parameters, [text for text in released if not text.startswith("*")]
    positional = [p.name for p in now.values() if p.kind == p.POSITIONAL_OR_KEYWORD]
    names = [text.partition("=")[0] for text in plain]
    if positional[: len(names)] != names:
        yield f"its arguments begin {positional}, not {names}"
    required = {}
    for text in released:
        name, optional, default = text.removeprefix("*, ").partition("=")
        if name.startswith("*"):
            kind = "VAR_KEYWORD" if name.startswith("**") else "VAR_POSITIONAL"
            if all(p.kind.name != kind for p in now.values()):
                yield f"it does not take {name}"
        elif name not in now:
            yield f"it does not take {name}"
        elif not optional:
            required[name] = None
        elif default != "..." and repr(now[name].default) != default:
            if name == "label" and now[name].default is None:
                continue  # the model supplies it, as the test of default labels checks
            yield f"the default of {name} is {now[name].default!r}, not {default}"
    try:
        signature.bind(**required)
    except TypeError as error:
        yield str(error)


def breaks(module, path, released):
    *owners, name = path.split(".")
    owner = getattr(module, owners[0], None) if owners else module
    fields = [vars(base).get("__annotations__", {}) for base in getattr(owner, "__mro__", ())]
    if not hasattr(owner, name):
        return [] if any(name in names for names in fields) else ["it is gone"]
    if isinstance(released, dict):
        return [f"it has no key {k!r}" for k in released["keys"] if k not in getattr(owner, name)]
    return [] if released is None else list(broken_calls(getattr(owner, name), released))


@pytest.mark.parametrize("name", RELEASED["modules"])
def test_every_released_name_is_there_and_takes_the_same_calls(name):
    module = import_module(name)
    found = {path: breaks(module, path, entry) for path, entry in RELEASED["modules"][name].items()}
    assert {path: problems for path, problems in found.items() if problems} == {}


@pytest.mark.parametrize(
    ("function", "compatible"),
    [
        (lambda a, b=1, c=2, *, k=None, more=0: 0, True),
        (lambda b=1, a=0, *, k=None: 0, False),
        (lambda a, b=2, *, k=None: 0, False),
        (lambda a, *, b=1, k=None: 0, False),
        (lambda a, b=1: 0, False),
        (lambda a, b=1, *, k=None, more: 0, False),
    ],
)
def test_the_check_tells_an_addition_from_a_break(function, compatible):
    assert (not list(broken_calls(function, ["a", "b=1", "*, k=None"]))) == compatible


def test_the_default_labels_are_the_released_ones():
    assert import_module("conemetric.models.fisher").FisherMetric().label == "Fisher"
    assert conemetric.fit({"macadam1942": 1}, starts=1).metric.label == "Fisher fit"


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_every_released_flag_is_there(command, capsys):
    with contextlib.suppress(SystemExit):
        main([*command.split(), "--help"])
    offered = re.findall(r"^  (--[-a-z]+)", capsys.readouterr().out, re.M)
    assert set(RELEASED["flags"][command]) <= set(offered)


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
