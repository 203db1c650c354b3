"""Menke's table, figures and claims. The values are from an independent implementation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import conemetric as cm
from conemetric.geometry.pullback import quadratic_form
from conemetric.models.fisher import FisherMetric
from conemetric.plotting.ellipses import scaled_tensors
from conemetric.reproduction import menke2026, menke2026_conventions, menke2026_figures

TABLE_1 = {
    "fisher": [23.91, 20.79, 30.12, 30.79],
    "cielab": [41.90, 26.18, 61.27, 35.75],
    "ciede2000": [37.27, 33.05, 59.35, 33.11],
    "cam02-ucs": [30.19, 28.82, 58.77, 28.80],
    "cam16-ucs": [30.54, 29.85, 62.63, 26.11],
}
FISHER = cm.load_metric("fisher")


@pytest.fixture(scope="module")
def table():
    return menke2026.table1()


@pytest.mark.parametrize("model", TABLE_1)
def test_a_row_of_table_1(table, model):
    row = table[table.model == model]
    assert row.dataset.tolist() == list(menke2026.DATASETS)
    assert_allclose(row.computed, TABLE_1[model], atol=0.05)


def test_five_cells_differ_from_the_published_ones(table):
    differs = [claim.verdict == "differs" for claim in menke2026.table1_claims(table)]
    assert set(zip(table.model[differs], table.dataset[differs], strict=True)) == {
        ("ciede2000", "macadam1942"),
        ("ciede2000", "koenderink2026"),
        ("ciede2000", "huang2012"),
        ("cam02-ucs", "koenderink2026"),
        ("cam16-ucs", "koenderink2026"),
    }


@pytest.mark.parametrize(
    ("metric", "expected"),
    [
        (FisherMetric(menke2026_conventions.PRINTED), [23.97, 20.81, 30.03, 30.79]),
        (FisherMetric(eta=0), [30.8, 33.2, 67.8, 38.1]),
        (FisherMetric(delta_nc=0), [21.7, 19.7, 50.7, 31.2]),
        (FisherMetric(tau=np.inf), [23.1, 21.0, 33.6, 30.6]),
    ],
)
def test_rounded_parameters_and_ablations(metric, expected):
    scores = [cm.score(metric, cm.load_dataset(name)) for name in menke2026.DATASETS]
    assert_allclose(scores, expected, atol=0.055)


def test_other_conventions():
    changed = menke2026_conventions.other_conventions().changed
    assert_allclose(changed, [30.03, 29.94, 35.4, 29.0, 23.39, 12.3], atol=0.055)


@pytest.mark.parametrize(
    ("words", "expected", "tolerance"),
    [
        ("w₀/σ_w", [6.00], 0.005),
        ("disinhibition at the white", [1.270], 0.0005),
        ("520–560 nm", [0.035, 0.246], 0.0005),
        ("coupling", [0.012, 0.217], 0.0005),
        ("Koenderink's Y", [7.1, 129.2], 0.05),
        ("Huang's Y", [9.4, 69.0], 0.05),
    ],
)
def test_the_other_claims(words, expected, tolerance):
    found = [claim.computed for claim in menke2026.claims() if words in claim.claim]
    assert found == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize(
    ("draw", "name", "magnification"),
    [
        (menke2026_figures.huang_figure, "huang2012", 5),
        (menke2026_figures.macadam_figure, "macadam1942", 10),
    ],
)
def test_a_figure_draws_each_ellipse_at_its_stated_size(draw, name, magnification):
    (ax,), dataset = draw(FISHER).axes, cm.load_dataset(name)
    predicted = scaled_tensors(FISHER, dataset)
    radii = dataset.probes.predict(predicted)
    assert np.vdot(radii, dataset.probes.observed - radii) == pytest.approx(0, abs=1e-15)
    lines, _ = ax.get_legend_handles_labels()
    assert ax.get_aspect() == 1
    assert [line.is_dashed() for line in lines] == [False, True]
    for line, g in zip(lines, [dataset.probes.tensors, predicted[:, :2, :2]], strict=True):
        outlines = line.get_xydata().reshape(len(g), -1, 2)[:, :-1]
        steps = (outlines - dataset.centers[:, None, :2]) / magnification
        assert_allclose(quadratic_form(g[:, None], steps), 1)


def test_figure_2_draws_shadows_that_fit_their_panels():
    probes = cm.load_dataset("koenderink2026").probes
    panels = menke2026_figures.koenderink_figure(FISHER).axes[:3]
    gray = np.all(probes.RGB == 0.5, axis=1)
    spread = np.sqrt(probes.covariances[gray][0].diagonal())
    for ax, pair in zip(panels, [[0, 1], [0, 2], [1, 2]], strict=True):
        first_outline = ax.lines[0].get_xydata()[:97]
        assert_allclose(first_outline.max(axis=0) - 0.5, 2.5 * spread[pair], rtol=1e-3)
        drawn = np.vstack([line.get_xydata() for line in ax.lines])
        assert ax.get_xlim()[0] < np.nanmin(drawn) < np.nanmax(drawn) < ax.get_xlim()[1]
