"""Thresholds from trials: against psignifit, against SciPy, and on simulated observers."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize

import conemetric as cm
from conemetric.data_files import read_table
from conemetric.evaluation.probes import ContourProbes, EllipseProbes, fibonacci_directions
from conemetric.geometry.ellipses import ellipse_to_tensor, tensor_to_ellipse, unit_vectors

GRAY = np.array([0.3127, 0.329, 20.0])
MACADAM = cm.load_dataset("macadam1942").probes
#: Semi-axes as columns, in (x, y, Y): 0.004 at 60°, 0.002 across it, and 3% in luminance.
AXES = np.array([[0.002, -0.001 * 3**0.5, 0], [0.002 * 3**0.5, 0.001, 0], [0, 0, 0.6]])


def answers(sizes, generator, chance=1 / 3, slope=2.5, lapses=0.02):
    """A Weibull observer who is halfway from chance to perfect at a size of 1."""
    height = 1 - chance - lapses
    missed = (1 - (1 - chance) / 2 / height) ** (sizes**slope)
    return generator.random(len(sizes)) < chance + height * (1 - missed)


def steps_around(axes, count, generator, directions=16):
    """Steps of 0.4 to 2.5 thresholds, spread over the contour with these semi-axes."""
    circle = unit_vectors(np.arange(directions) * 2 * np.pi / directions)
    spread = (np.ones((1, 1)), circle, fibonacci_directions(30))[axes.shape[1] - 1]
    sizes = generator.choice(np.geomspace(0.4, 2.5, 6), count)
    return sizes[:, None] * np.resize(spread, (count, axes.shape[1])) @ axes.T, sizes


def simulated(axes=AXES[:, :2], count=600, seed=0, center=GRAY, directions=16, **observer):
    generator = np.random.default_rng(seed)
    steps, sizes = steps_around(axes, count, generator, directions)
    return cm.Trials("simulated", center, center + steps, answers(sizes, generator, **observer))


def joined(*several):
    names = ("first", "second", "correct", "trials")
    return cm.Trials("joined", *(np.concatenate([getattr(t, n) for t in several]) for n in names))


def covers(table, name, value):
    return (table[f"{name}_low"] <= value) & (value <= table[f"{name}_high"])


@pytest.mark.parametrize(
    ("observer", "published"),
    # psignifit 4.3, with a cumulative normal in log quanta and no lapses: 50% point and interval.
    [("SH", (130.9, 117, 144)), ("SS", (82.7, 75, 90)), ("MHP", (117.5, 105, 129))],
)
def test_hechts_thresholds_are_psignifits(observer, published):
    rows = read_table("hecht1942").query("observer == @observer")
    flashes = [[0.3, 0.3, quanta] for quanta in rows.mean_quanta_at_cornea]
    seen = (rows.percent_seen * rows.nominal_trials / 100).round()
    trials = cm.Trials(observer, [0, 0, 0], flashes, seen, rows.nominal_trials)
    found = cm.fit_thresholds(trials, chance=0, lapses=0, shape="lognormal")
    row = found.table.iloc[0]
    assert row.threshold == pytest.approx(published[0], rel=0.02)
    assert [row.threshold_low, row.threshold_high] == pytest.approx(published[1:], rel=0.04)
    with pytest.raises(ValueError, match="at black cannot be scored"):
        found.dataset  # noqa: B018


@pytest.mark.parametrize("lapses", [0, 0.04])
def test_the_fit_and_its_intervals_are_those_of_a_plain_likelihood(lapses):
    trials = simulated(lapses=lapses)
    row = cm.fit_thresholds(trials, 1 / 3).table.iloc[0]
    d = (trials.second - trials.first)[:, :2]

    def cost(v):
        g = ellipse_to_tensor(v[0] / 1000, v[1] / 1000, 30 * v[2])
        height = 2 / 3 - v[4] / 30
        missed = (1 - 1 / 3 / height) ** (np.einsum("ni,ij,nj->n", d, g, d) ** (v[3] / 2))
        p = np.minimum(1 / 3 + height * (1 - missed), 1 - 1e-9)
        return -np.log(np.where(trials.correct, p, 1 - p)).sum()

    units = {"semi_major": 1000, "semi_minor": 1000, "theta_deg": 1 / 30, "slope": 1, "lapses": 30}
    bounds = [(1, 9), (1, 9), (0, 6), (1, 9), (0, 4)]
    best = optimize.minimize(cost, [4, 2, 2, 2.5, 0.6], bounds=bounds)
    np.testing.assert_allclose([row[k] * unit for k, unit in units.items()], best.x, atol=0.01)
    for i, name in enumerate(list(units)[:4]):
        for end in ("_low", "_high"):
            held = [*bounds[:i], 2 * (row[name + end] * units[name],), *bounds[i + 1 :]]
            loss = optimize.minimize(cost, best.x, bounds=held).fun - best.fun
            assert np.sqrt(2 * loss) == pytest.approx(2.0, abs=0.08), name + end


def test_macadams_ellipses_come_back_from_600_trials_each():
    axes = np.pad(np.linalg.inv(np.linalg.cholesky(MACADAM.tensors)).mT, [(0, 0), (0, 1), (0, 0)])
    each = (simulated(axes[i], seed=i, center=MACADAM.centers[i]) for i in range(25))
    found = cm.fit_thresholds(joined(*each), chance=1 / 3)
    assert isinstance(found.dataset.probes, EllipseProbes)
    np.testing.assert_array_equal(found.table[["x", "y", "Y"]], MACADAM.centers)
    assert cm.stress(MACADAM.observed, found.dataset.probes.observed) < 10
    truth = zip(["semi_major", "semi_minor", "theta_deg"], tensor_to_ellipse(MACADAM.tensors))  # noqa: B905
    assert np.mean([covers(found.table, name, values) for name, values in truth]) >= 0.9
    assert np.mean(found.table.p_fit < 0.05) < 0.2


@pytest.mark.parametrize("columns", [[0], [2], [0, 2], [0, 1, 2]])
def test_a_line_a_tilted_plane_and_a_solid_give_a_dataset_of_their_kind(columns):
    axes = AXES[:, columns]
    found = cm.fit_thresholds(simulated(axes, 2000), 1 / 3)
    assert found.table.kind[0] == ["threshold", "ellipse", "ellipsoid"][len(columns) - 1]
    assert found.space == ("xyY" if len(columns) == 1 else "cone-contrast")
    probes = found.dataset.probes
    at_threshold = probes.observed[0, :, None] * probes.directions[0] @ np.linalg.inv(AXES).T
    np.testing.assert_allclose(np.linalg.norm(at_threshold, axis=1), 1, atol=0.17)
    assert len(at_threshold) == [1, 12, 26][len(columns) - 1]
    assert np.isfinite(cm.score("cielab", found.dataset))


def test_contours_at_constant_luminance_score_as_ellipses_do():
    axes = np.pad(np.linalg.inv(np.linalg.cholesky(MACADAM.tensors)).mT, [(0, 0), (0, 1), (0, 0)])
    contours = cm.Dataset("", (ContourProbes.from_axes(MACADAM.centers, axes, MACADAM.viewing),))
    assert cm.score("cielab", contours) == pytest.approx(cm.score("cielab", "macadam1942"), abs=1.5)
    g = cm.load_metric("cielab").tensor(MACADAM.centers)
    own = cm.Dataset("", (ContourProbes.from_tensors(MACADAM.centers, g, cm.Viewing()),))
    assert cm.score("cielab", own) == pytest.approx(0, abs=1e-6)


def test_mixed_kinds_share_a_dataset_that_a_model_can_be_fitted_to():
    shifts = np.array([[0, 0, 0], [0.05, 0, 0], [0, 0.05, 0]])
    each = (simulated(AXES[:, : i + 1], center=GRAY + shifts[i]) for i in range(3))
    found = cm.fit_thresholds(joined(*each), 1 / 3)
    assert list(found.table.kind) == ["threshold", "ellipse", "ellipsoid"]
    assert len(found.dataset.observed) == 1 + 12 + 26
    result = cm.fit(found.dataset, starts=1, max_iterations=500)
    assert result.objective < cm.score("fisher", found.dataset)


@pytest.mark.parametrize("given", ["sRGB", "xyY"])
@pytest.mark.parametrize("columns", [[0], [0, 1], [0, 2], [0, 1, 2]])
def test_rounding_to_8_bits_adds_no_dimension_and_hides_none(columns, given):
    generator = np.random.default_rng(1)
    steps, _ = steps_around(AXES[:, columns], 900, generator)
    shown = cm.to_xyY(cm.from_xyY(GRAY + np.vstack([[0, 0, 0], steps]), "sRGB255").round() / 255)
    sizes = np.linalg.norm((shown[1:] - shown[0]) @ np.linalg.inv(AXES).T, axis=1)
    trials = cm.Trials("rounded", shown[0], shown[1:], answers(sizes, generator), space=given)
    found = cm.fit_thresholds(trials, 1 / 3)
    row = found.table.iloc[0]
    assert row.kind == ["threshold", "ellipse", "ellipsoid"][len(columns) - 1]
    if columns == [0, 1]:
        assert isinstance(found.dataset.probes, EllipseProbes)
        assert [row.semi_major, row.semi_minor] == pytest.approx([0.004, 0.002], rel=0.2)


def test_steps_that_stray_a_little_from_a_plane_give_its_ellipse_when_asked():
    trials = simulated()
    strayed = trials.second + np.random.default_rng(0).uniform(-0.1, 0.1, (600, 1)) * [0, 0, 1]
    assert "dimensions=2" in cm.fit_thresholds(replace(trials, second=strayed), 1 / 3).notes[0]
    found = cm.fit_thresholds(replace(trials, second=strayed), 1 / 3, dimensions=2)
    assert not found.notes
    exact = cm.fit_thresholds(trials, 1 / 3).dataset.observed
    np.testing.assert_allclose(found.dataset.observed, exact, rtol=1e-3)


def test_the_table_is_in_the_space_of_the_trials():
    generator = np.random.default_rng(2)
    steps, sizes = steps_around(np.array([[0, 0], [0, 0.004], [0.05, 0]]), 1500, generator)
    first, second = cm.to_xyY([0, 0, 0], "DKL"), cm.to_xyY(steps, "DKL")
    found = cm.fit_thresholds(
        cm.Trials("", first, second, answers(sizes, generator), space="DKL"), 1 / 3
    )
    for name, value in {"semi_major": 0.05, "semi_minor": 0.004, "theta_deg": 90}.items():
        assert found.table[name][0] == pytest.approx(value, rel=0.12)
    inner, fitted, outer = abs(found.outlines()).max(axis=1)
    assert fitted == pytest.approx([0, 0.004, 0.05], rel=0.12, abs=1e-9)
    assert np.all(inner[1:] < fitted[1:]) and np.all(fitted[1:] < outer[1:])


@pytest.mark.parametrize(("chance", "criterion"), [(0, 0.5), (0.25, 0.82), (0.5, 0.707)])
def test_any_chance_level_and_criterion(chance, criterion):
    trials = simulated(AXES[:, :1], 5000, chance=chance)
    height = 1 - chance - 0.02
    times = np.log(1 - (criterion - chance) / height) / np.log(1 - (1 - chance) / 2 / height)
    row = cm.fit_thresholds(trials, chance, criterion=criterion).table.iloc[0]
    assert row.threshold == pytest.approx(0.004 * times**0.4, rel=0.06)
    assert [row.direction_1, row.direction_2] == pytest.approx([0.5, 0.75**0.5])


def test_counts_and_single_trials_give_one_fit_in_any_order():
    trials = simulated()
    colors, row = np.unique(trials.second, axis=0, return_inverse=True)
    counts = cm.Trials("", GRAY, colors, np.bincount(row, trials.correct), np.bincount(row))
    one, other = (cm.fit_thresholds(t, 1 / 3).table.filter(like="semi") for t in (trials, counts))
    np.testing.assert_allclose(one, other, rtol=5e-3)


def guessing_where(trials, blind):
    guesses = np.random.default_rng(5).random(len(blind)) < 1 / 3
    return replace(trials, correct=np.where(blind, guesses, trials.correct))


def needle():
    trials = simulated()
    sizes = abs((trials.second - GRAY) @ np.linalg.inv(AXES)[1]) + 1e-9
    return replace(trials, correct=answers(sizes, np.random.default_rng(0)))


@pytest.mark.parametrize(
    ("trials", "statement"),
    [
        (simulated(count=32), "too few trials: 32, where this fit needs at least 50"),
        (simulated(directions=4), "too few directions: 2, where 3"),
        (guessing_where(simulated(), np.full(600, True)), "the answers are at chance"),
        (guessing_where(simulated(), np.arange(600) % 8 == 0), r"\(0.5, 0.87, 0\) was never seen"),
        (needle(), "was never seen"),
        (cm.Trials("", GRAY, [GRAY * [1, 1, 1.02]], [80], 100), "no rise"),
        (cm.Trials("", GRAY, GRAY + np.outer([1, 2, 3], [0, 0, 1]), [45, 40, 35], 50), "no rise"),
        (replace(simulated(), correct=np.ones(600)), "every answer is right"),
        (replace(simulated(), correct=np.zeros(600)), "0% are right"),
        (
            cm.Trials("", GRAY, [GRAY] * 99, [1, 0, 0] * 33),
            "two colors of every trial are the same",
        ),
    ],
)
def test_a_center_that_measures_nothing_gets_a_statement_and_no_number(trials, statement):
    found = cm.fit_thresholds(trials, 1 / 3)
    assert found.table.kind[0] == "none"
    assert found.table.filter(regex="semi|theta|threshold|slope|lapses").isna().all(axis=None)
    assert found.notes[0] in repr(found)
    with pytest.raises(ValueError, match=statement):
        found.dataset  # noqa: B018


def test_one_failed_center_leaves_the_others():
    found = cm.fit_thresholds(joined(simulated(count=20, center=GRAY * 1.1), simulated()), 1 / 3)
    assert list(found.table.kind) == ["none", "ellipse"]
    np.testing.assert_array_equal(found.dataset.centers, [GRAY])


def test_a_bound_of_the_search_is_not_given_as_a_measurement():
    steps = GRAY + np.outer([0.2, 0.4, 0.6, 0.8], [0, 0, 1])
    sharp = cm.fit_thresholds(cm.Trials("", GRAY, steps, [25, 25, 50, 50], 50), 0.5).table.iloc[0]
    assert np.isnan(sharp.slope) and sharp.slope_high == np.inf and "slope" in sharp.note
    assert 0.4 < sharp.threshold < 0.6
    careless = cm.fit_thresholds(simulated(AXES[:, :1], 3000, lapses=0.22), 1 / 3).table.iloc[0]
    assert np.isnan(careless.lapses) and careless.lapses_high == np.inf
    assert "of the easiest steps" in careless.note


def test_a_criterion_that_lapses_may_put_out_of_reach_leaves_the_interval_open():
    trials = simulated(AXES[:, :1], 300, lapses=0.04)
    lapses = cm.fit_thresholds(trials, 1 / 3).table.lapses[0]
    row = cm.fit_thresholds(trials, 1 / 3, criterion=0.99 - lapses).table.iloc[0]
    assert row.threshold_low < row.threshold < row.threshold_high == np.inf
    assert "never 99% right" in cm.fit_thresholds(trials, 1 / 3, criterion=0.99).notes[0]


def test_a_contour_that_is_no_ellipse_fails_the_test_of_fit():
    trials = simulated(count=4000)
    city_blocks = (abs((trials.second - GRAY) @ np.linalg.inv(AXES).T)).sum(axis=1)
    diamond = replace(trials, correct=answers(city_blocks, np.random.default_rng(0)))
    found = cm.fit_thresholds(diamond, 1 / 3)
    assert found.table.p_fit[0] < 0.001 and "fits the answers poorly" in found.notes[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"chance": 3}, "chance must be a share"),
        ({"chance": "1/3"}, "chance must be a share"),
        ({"chance": 0.5, "criterion": 0.4}, r"above chance \(0.5\)"),
        ({"chance": 0.5, "criterion": 75}, "criterion must be"),
        ({"chance": 0.5, "lapses": 0.3}, "lapses must be from 0 to below 0.25"),
        ({"chance": 0.5, "slope": np.nan}, "slope must be"),
        ({"chance": 0.5, "shape": "logistic"}, "weibull"),
        ({"chance": 0.5, "dimensions": 4}, "1, 2 or 3"),
        ({"chance": 0.5, "space": "HSV"}, "DKL"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        cm.fit_thresholds(simulated(count=60), **options)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"correct": [0.75, 1]}, r"whole count, 0 or more, not 0.75 at index \[0\]"),
        ({"correct": [1, 2]}, r"correct is 2 at index \[1\]"),
        ({"correct": [1]}, r"shape \(2,\)"),
        ({"correct": ["yes", "no"]}, "must be numbers"),
        ({"trials": 0}, "trials must be a whole count, 1 or more"),
        ({"second": [GRAY, [0.9, 0.3, 1]]}, r"at index \[1\] in second"),
        ({"first": [GRAY] * 3}, "must have shapes"),
    ],
)
def test_bad_trials_are_refused(changes, message):
    with pytest.raises(ValueError, match=message):
        cm.Trials(
            **{"label": "", "first": GRAY, "second": [GRAY * 1.01] * 2, "correct": [0, 1]} | changes
        )
