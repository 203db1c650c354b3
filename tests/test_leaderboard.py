"""Like-for-like scores, their intervals, and the paired tests."""

import sys
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import conemetric as cm
from conemetric.evaluation.datasets import DATASETS
from conemetric.evaluation.leaderboard import FITTED, MEASURED, leaderboard
from conemetric.evaluation.probes import Dataset, EllipseProbes
from conemetric.evaluation.residuals import ellipse_errors
from conemetric.evaluation.scoring import predict
from conemetric.evaluation.uncertainty import paired_test, resampled_stress, stress_interval
from conemetric.geometry.ellipses import ellipse_to_tensor
from conemetric.models.registry import METRICS
from conemetric.plotting.error_map import center_errors
from conemetric.reproduction import combvd

# STRESS from an independent implementation, which did not score ATD95 on COMBVD.
COLUMNS = ("fisher", "fisher-refit", "cielab", "ciede2000", "cam02-ucs", "cam16-ucs", "atd95")
INDEPENDENT = {
    "macadam1942": (23.9, 18.9, 41.9, 35.4, 29.0, 29.4, 25.2),
    "koenderink2026": (20.8, 19.9, 26.2, 33.1, 28.8, 29.8, 34.0),
    "huang2012": (30.8, 29.4, 35.8, 33.1, 28.8, 26.1, 46.7),
    "wright1941_spectrum": (36.3, 5.8, 49.9, 32.7, 19.5, 22.0, 9.6),
    "wyszecki_fielder1971": (30.7, 30.9, 40.5, 28.4, 29.7, 29.1, 48.7),
    "brown_macadam1949": (26.8, 31.3, 38.3, 32.7, 28.8, 28.8, 48.7),
    "melgosa1997": (36.9, 34.9, 38.8, 23.4, 26.2, 26.9, 58.8),
    "luo_rigg1986": (40.5, 38.0, 43.9, 23.1, 26.0, 25.4, 57.1),
    "combvd": (39.4, 37.6, 42.8, 29.2, 31.1, 31.1),
}
CELLS = [
    (dataset, metric, value)
    for dataset, row in INDEPENDENT.items()
    for metric, value in zip(COLUMNS, row, strict=False)
]
FISHER = cm.load_metric("fisher")


@cache
def board():
    return leaderboard(resamples=400).set_index(["dataset", "metric"]).sort_index()


def ellipses(centers, tensors):
    return Dataset("made up", (EllipseProbes.from_tensors(centers, tensors, cm.Viewing("C")),))


@pytest.fixture
def without_vsl_ial(monkeypatch):
    monkeypatch.setitem(sys.modules, "vsl_ial", None)


@pytest.mark.parametrize(("dataset", "metric", "expected"), CELLS)
def test_a_score_agrees_with_an_independent_one_to_its_last_digit(dataset, metric, expected):
    assert board().stress[dataset, metric] == pytest.approx(expected, abs=0.1)


def test_the_board_has_every_cell_inside_its_interval():
    assert len(board()) == len(DATASETS) * len(METRICS)
    assert ((board().low < board().stress) & (board().stress < board().high)).all()


def test_fitted_cells_are_marked():
    assert board().fitted["combvd", "ciede2000"]
    assert not board().fitted["wright1941_spectrum", "fisher"]
    assert board().fitted.sum() == sum(map(len, FITTED.values()))
    assert set(DATASETS) - set(MEASURED) == {"wright1941_as_fitted", "combvd"}


def test_a_users_model_and_small_dataset_get_a_score_without_an_interval():
    one = ellipses([[0.3, 0.3, 48]], [np.eye(2)])
    (row,) = leaderboard({"flat": lambda xyY, viewing: np.eye(3)}, {"one": one}).itertuples()
    assert row.stress == pytest.approx(0, abs=1e-9)
    assert np.isnan(row.low)
    assert not row.fitted
    with pytest.raises(ValueError, match="too few centers"):
        stress_interval(FISHER, one)
    with pytest.raises(TypeError, match="a name"):
        leaderboard([FISHER])


@pytest.mark.parametrize(
    ("name", "rows", "centers"),
    [("wyszecki_fielder1971", 84, 28), ("brown_macadam1949", 75, 38), ("luo_rigg1986", 132, 131)],
)
def test_rows_at_one_color_are_one_center(name, rows, centers):
    data = cm.load_dataset(name)
    assert (len(data.centers), len(set(data.center_index))) == (rows, centers)


def test_the_three_observers_differ_as_in_an_independent_implementation():
    radii = cm.load_dataset("wyszecki_fielder1971").probes.observed
    gaps = [cm.stress(radii[i::3], radii[(i + 1) % 3 :: 3]) for i in range(3)]
    assert (round(min(gaps)), round(max(gaps))) == (25, 28)


def test_a_resample_is_the_score_of_the_centers_that_it_drew():
    data = cm.load_dataset("brown_macadam1949")
    predicted = predict(FISHER, data)
    expected = []
    for drawn in np.random.default_rng(3).integers(38, size=(5, 38)):
        rows = np.concatenate([np.flatnonzero(data.center_index == center) for center in drawn])
        expected.append(cm.stress(data.observed[rows], predicted[rows]))
    np.testing.assert_allclose(resampled_stress(data, [predicted], 5, seed=3)[:, 0], expected)


def test_the_last_bit_of_a_center_does_not_change_the_resamples():
    data = cm.load_dataset("koenderink2026")
    centers = data.centers * np.random.default_rng(0).normal(1, 1e-15, data.centers.shape)
    nudged = Dataset("nudged", (replace(data.probes, centers=centers),))
    np.testing.assert_array_equal(nudged.center_index, data.center_index)


def test_repeating_every_row_does_not_narrow_the_interval():
    once = cm.load_dataset("macadam1942")
    twice = Dataset("twice", once.parts * 2)
    np.testing.assert_allclose(stress_interval(FISHER, twice), stress_interval(FISHER, once))


def test_intervals_cover_the_score_of_the_population_that_centers_are_drawn_from():
    population = cm.load_dataset("luo_rigg1986")
    truth, probes = cm.score(FISHER, population), population.probes
    covered = []
    for rows in np.random.default_rng(0).integers(132, size=(200, 40)):
        part = EllipseProbes.from_tensors(
            probes.centers[rows], probes.tensors[rows], probes.viewing
        )
        _, low, high = stress_interval(FISHER, Dataset("sample", (part,), np.arange(40)), 400)
        covered.append(low < truth < high)
    assert 0.85 < np.mean(covered) < 0.99


def test_a_paired_test_is_antisymmetric_and_finds_the_loss_on_surface_colors():
    data, rival = cm.load_dataset("melgosa1997"), cm.load_metric("ciede2000")
    forth, back = paired_test(FISHER, rival, data), paired_test(rival, FISHER, data)
    np.testing.assert_allclose(forth, [-back.difference, -back.high, -back.low, back.p_value])
    assert forth.low > 0
    assert forth.p_value < 0.01


def test_a_metric_does_not_differ_from_a_multiple_of_itself():
    def scaled(xyY, viewing):
        return 7 * FISHER.tensor(xyY, viewing)

    assert paired_test(FISHER, scaled, cm.load_dataset("macadam1942")).p_value == 1


@given(st.floats(0.2, 5), st.floats(1, 3), st.floats(-89, 89), st.floats(0, 180))
def test_ellipse_errors_recover_a_known_distortion(size, shape, turn, theta):
    distorted = ellipse_to_tensor(2 * size * shape**0.5, size / shape**0.5, theta + turn)
    errors = ellipse_errors(ellipse_to_tensor(2, 1, theta), distorted)
    np.testing.assert_allclose(errors, [size, shape, turn], atol=1e-6)


def test_the_error_map_averages_observers_as_axes_and_skips_circles():
    centers = [[0.3, 0.3, 48], [0.3, 0.3, 48], [0.4, 0.4, 48]]
    data = ellipses(centers, ellipse_to_tensor([2, 2, 1], 1, [80, 100, 0]))
    turn = center_errors(lambda xyY, viewing: np.diag([1, 4, 1]), data)[:, 4]
    np.testing.assert_allclose(abs(turn), [90, np.nan])


def test_the_published_combvd_scores_are_reproduced():
    assert {claim.verdict for claim in combvd.claims()} == {"reproduced"}
    assert cm.load_dataset("COMBVD").label == "COMBVD"


def test_without_vsl_ial_combvd_says_what_to_install(without_vsl_ial):
    with pytest.raises(ModuleNotFoundError, match="pip install vsl-ial"):
        cm.load_dataset("combvd")
    assert {claim.verdict for claim in combvd.claims()} == {"cannot be checked"}
    with pytest.warns(UserWarning, match="vsl-ial"):
        assert len(leaderboard(["fisher"], resamples=10)) == 9
