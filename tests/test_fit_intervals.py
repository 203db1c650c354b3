"""How sure a fit's parameters are, and cross-validation within one dataset."""

from dataclasses import replace

import numpy as np
import pytest

import conemetric as cm
from conemetric.evaluation.probes import EllipseProbes

MACADAM, TRUTH = (
    cm.load_dataset("macadam1942"),
    cm.load_metric("channels").with_parameters(saturation=3),
)


class Stretched(cm.ParametricMetric):
    defaults = {"stretch": 1.0}  # noqa: RUF012
    ranges = {"stretch": (0.01, 100)}  # noqa: RUF012

    def compute_tensor(self, xyY, viewing):
        return np.tile(np.diag([self.parameters.stretch, 1, 1]), (len(xyY), 1, 1))


def simulated(metric, centers, seed, noise=0.15):
    """Return a metric's ellipses, each one distorted at random."""
    distortion = np.eye(2) + np.random.default_rng(seed).normal(0, noise, (len(centers), 2, 2))
    tensors = distortion.mT @ metric.tensor(centers, MACADAM.viewing)[:, :2, :2] @ distortion
    return cm.Dataset("simulated", (EllipseProbes.from_tensors(centers, tensors, MACADAM.viewing),))


def test_an_interval_is_the_jackknife_that_real_refits_give():
    data = simulated(Stretched(stretch=4), MACADAM.centers[:12], 0)
    low, high = cm.fit(data, start=Stretched(), starts=1).intervals["stretch"]
    refits = []
    for kept in ~np.eye(12, dtype=bool):
        rest = EllipseProbes.from_tensors(
            data.centers[kept], data.probes.tensors[kept], data.viewing
        )
        fit = cm.fit(replace(data, parts=(rest,)), start=Stretched(), starts=1)
        refits.append(np.log(fit.parameters.stretch))
    expected = 2.201 * np.sqrt(11 * np.var(refits))  # Student's t for 11 degrees of freedom
    assert np.log(high / low) / 2 == pytest.approx(expected, rel=0.1)


def test_intervals_cover_the_truth():
    sets = [simulated(Stretched(stretch=4), MACADAM.centers[:10], seed) for seed in range(40)]
    ends = [cm.fit(data, start=Stretched(), starts=1).intervals["stretch"] for data in sets]
    assert np.mean([low < 4 < high for low, high in ends]) >= 0.85


def test_a_parameter_that_few_centers_cannot_fix_is_named():
    result = cm.fit(simulated(TRUTH, MACADAM.centers[8:16], 0), start="channels", starts=1)
    low, high = result.intervals["saturation"]
    assert low < 3 < high
    assert "saturation" in result.loose
    assert "saturation" in repr(result).splitlines()[-1]
    assert result.intervals["compression"] == (-np.inf, np.inf)
    assert "compression = 0.153 (open to open)" in repr(result)


def test_too_few_centers_give_no_interval():
    result = cm.fit(simulated(Stretched(), MACADAM.centers[:3], 0), start=Stretched(), starts=1)
    assert (result.intervals, result.loose) == ({"stretch": (-np.inf, np.inf)}, ["stretch"])


def test_centers_that_are_held_out_are_predicted_and_not_fitted():
    held_out = cm.cross_validate("macadam1942", start="channels", folds=3)
    assert list(held_out.folds) == ["fold 1", "fold 2", "fold 3"]
    assert held_out["macadam1942"] > cm.fit(MACADAM, start="channels", starts=1).objective + 0.5
    assert "centers held out in 3 folds" in repr(held_out)
    exact = simulated(Stretched(stretch=4), MACADAM.centers, 0, noise=0)
    assert cm.cross_validate(exact, start=Stretched())["simulated"] < 0.01


@pytest.mark.parametrize("name", ["koenderink2026", "combvd", "wyszecki_fielder1971"])
def test_every_kind_of_dataset_can_be_split(name):
    held_out = cm.cross_validate(name, start=TRUTH, folds=2, fixed=list(TRUTH.ranges))
    assert held_out[name] == pytest.approx(cm.score(TRUTH, name))


@pytest.mark.parametrize("folds", [1, 26, 2.5])
def test_folds_that_the_centers_cannot_fill_are_refused(folds):
    with pytest.raises(ValueError, match="macadam1942 has 25"):
        cm.cross_validate("macadam1942", start=Stretched(), folds=folds)
