"""The fast objective agrees with scoring one metric at a time."""

import menke_recipe
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import conemetric as cm
from conemetric.evaluation.datasets import DATASETS
from conemetric.evaluation.objective import PAPER_WEIGHTS, Objective
from conemetric.evaluation.probes import Dataset, RadiusProbes
from conemetric.models.fisher import FisherMetric
from conemetric.models.fisher_parameters import FisherParameters

PUBLISHED = np.array(FisherParameters())
MACADAM, KOENDERINK = cm.load_dataset("macadam1942"), cm.load_dataset("koenderink2026")

pytestmark = pytest.mark.filterwarnings("ignore:.*has a cusp")


class LogRadiusProbes(RadiusProbes):
    def predict(self, tensors):
        return np.log(super().predict(tensors))


def scattered(*shape, seed=0):
    return PUBLISHED * np.random.default_rng(seed).lognormal(0, 0.2, (*shape, 17))


def test_the_papers_scores_match_an_independent_implementation():
    scores = Objective(PAPER_WEIGHTS).scores(PUBLISHED)
    np.testing.assert_allclose(scores, [23.91, 20.79, 30.12, 30.79], atol=0.01)


def test_it_matches_the_literal_recipe_away_from_the_published_parameters():
    parameters, probes = scattered(), MACADAM.probes
    white = probes.viewing.white_xy
    tensors = np.array([menke_recipe.tensor(*c, white, parameters) for c in probes.centers])
    expected = 2 * cm.stress(probes.observed, probes.predict(tensors))
    assert Objective({MACADAM: 2})(parameters) == pytest.approx(expected, rel=1e-6)


def every_kind():
    m = MACADAM.probes
    own_rule = LogRadiusProbes(m.centers, m.directions, np.log(m.observed), m.viewing)
    mixed = Dataset("mixed", (KOENDERINK.probes, own_rule, m))
    return [*map(cm.load_dataset, DATASETS), Dataset("own rule", (own_rule,)), mixed]


EVERY_KIND = every_kind()
ON_EVERY_KIND = Objective(dict.fromkeys(EVERY_KIND, 1))


@given(st.integers(0, 10**6), st.sampled_from([{}, {"tau": np.inf}, {"eta": 0}]))
def test_it_matches_the_score_on_every_kind_of_probe(seed, changes):
    metric = FisherMetric(scattered(seed=seed), **changes)
    expected = [cm.score(metric, dataset) for dataset in EVERY_KIND]
    np.testing.assert_allclose(ON_EVERY_KIND.scores(metric.parameters), expected, rtol=1e-7)
    residuals = ON_EVERY_KIND.residuals([PUBLISHED, metric.parameters])
    np.testing.assert_allclose([np.linalg.norm(e[1]) for e in residuals], expected, rtol=1e-7)


@pytest.mark.parametrize("shape", [(0,), (1,), (2, 3), (130,)])
def test_a_batch_equals_its_sets_one_by_one(shape):
    objective, sets = Objective({EVERY_KIND[-1]: 1, "huang2012": 2}), scattered(*shape)
    values = objective(sets)
    assert values.shape == shape
    np.testing.assert_allclose(values.ravel(), [objective(row) for row in sets.reshape(-1, 17)])


def test_datasets_with_one_label_stay_apart():
    weights = {MACADAM: 1, cm.load_dataset("macadam1942"): 1, "macadam1942": 1}
    assert Objective(weights).names == ["MacAdam (1942)", "MacAdam (1942) (2)", "macadam1942"]


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        ([1.5], "must be a Dataset"),
        ({}, "at least one"),
        ({"macadam1942": 0}, "at least one"),
        ({"macadam": 1}, "the known ones are macadam1942"),
        ({"macadam1942": -1}, "weight of macadam1942"),
        ({"macadam1942": np.nan}, "weight of macadam1942"),
        ({"macadam1942": "1"}, "weight of macadam1942"),
    ],
)
def test_bad_weights_are_refused(weights, message):
    with pytest.raises((TypeError, ValueError), match=message):
        Objective(weights)


def test_a_wrong_number_of_parameters_is_refused():
    with pytest.raises(ValueError, match=r"shape \(\.\.\., 17\), not \(34,\)"):
        Objective({MACADAM: 1})(np.ones(34))
