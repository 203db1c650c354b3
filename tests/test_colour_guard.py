"""A user's settings in colour-science change nothing of ours, and we change nothing of theirs."""

import ast
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import colour
import numpy as np
import pytest

import conemetric as cm
from conemetric.colorimetry.spaces import Lab_to_xyY, sRGB_to_xyY, xyY_to_Lab, xyY_to_sRGB
from conemetric.models.registry import METRICS


@contextmanager
def single_precision():
    colour.utilities.set_default_float_dtype(np.float32)
    try:
        yield
    finally:
        colour.utilities.set_default_float_dtype(np.float64)


@contextmanager
def derived_sRGB_matrices():
    colour.RGB_COLOURSPACES["sRGB"].use_derived_transformation_matrices(True)
    try:
        yield
    finally:
        colour.RGB_COLOURSPACES["sRGB"].use_derived_transformation_matrices(False)


SETTINGS = {
    "scale 1": lambda: colour.domain_range_scale("1"),
    "scale 100": lambda: colour.domain_range_scale("100"),
    "plain powers": lambda: colour.algebra.spow_enable(False),
    "division that raises": lambda: colour.algebra.sdiv_mode("Raise"),
    "no copies": lambda: colour.utilities.ndarray_copy_enable(False),
    "single precision": single_precision,
    "derived matrices": derived_sRGB_matrices,
}


def results():
    viewing, color = cm.Viewing("C"), [0.45, 0.41, 20]
    values = [
        Lab_to_xyY([50, 10, -20], viewing),
        xyY_to_Lab(color, viewing),
        sRGB_to_xyY([0.8, 0.5, 0.2]),
        xyY_to_sRGB(color),
        cm.load_dataset("huang2012").observed,
    ]
    for metric in map(cm.load_metric, METRICS):
        values.append(metric.tensor(color, viewing))
        if metric.has_formula:
            screen = cm.Display.standard("Rec2020", viewing)
            values.append(cm.difference(metric, "#f00", ["#000", "#00f"], viewing, screen))
    return np.concatenate([np.ravel(value) for value in values])


def state():
    return (
        colour.get_domain_range_scale(),
        colour.algebra.is_spow_enabled(),
        colour.algebra.get_sdiv_mode(),
        colour.utilities.is_ndarray_copy_enabled(),
        colour.utilities.as_float_array(1).dtype,
    )


@pytest.mark.parametrize("setting", SETTINGS)
def test_a_setting_changes_no_result_and_is_kept(setting):
    expected = results()
    with SETTINGS[setting]():
        chosen = state()
        np.testing.assert_array_equal(results(), expected)
        assert state() == chosen


@pytest.mark.parametrize("scale", ["1", "100"])
def test_macadams_scores_are_those_of_an_independent_implementation_on_any_scale(scale):
    with colour.domain_range_scale(scale):
        data = cm.load_dataset("macadam1942")
        scores = [cm.score(cm.load_metric(name), data) for name in ("cam16-ucs", "cielab")]
    assert scores == pytest.approx([29.4, 41.9], abs=0.05)


def test_a_setting_is_kept_when_a_call_fails():
    from conemetric._colour import colour as guarded

    with colour.domain_range_scale("1"):
        with pytest.raises(ValueError, match="invalid"):
            guarded.XYZ_to_DIN99([0.2, 0.2, 0.2], method="none")
        assert colour.get_domain_range_scale() == "1"


def test_a_users_own_map_runs_under_the_users_settings():
    seen = set()

    def mine(xyY, viewing):
        seen.add(colour.get_domain_range_scale())
        return xyY

    with colour.domain_range_scale("1"):
        cm.difference(cm.MapMetric(mine), [50, 0, 0], [60, 0, 0], space="Lab")
    assert seen == {"1"}


def test_numpy_and_warnings_are_left_as_they_were():
    program = """
import warnings, numpy as np, scipy.special, scipy.sparse, conemetric as cm
np.set_printoptions(precision=5)
def state():
    foreign = [f for f in warnings.filters if not f[2].__module__.startswith("colour")]
    return str(np.float64(1) / 3), np.get_printoptions(), np.geterr(), warnings.showwarning, foreign
before = state()
cm.difference("cielab", "#f00", "#00f")
assert state() == before, (before, state())
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_no_module_goes_around_the_guard():
    direct = []
    for path in Path(cm.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if hasattr(node, "module") else [a.name for a in node.names]
                direct += [path.name for name in names if str(name).split(".")[0] == "colour"]
    assert direct == []
