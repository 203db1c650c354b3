"""What users saved with a released library opens whole. That release wrote fixtures/saved/."""

from pathlib import Path

import numpy as np
import pytest

import conemetric as cm
from conemetric.models.metric_files import read_metric

SAVED = Path(__file__).parent / "fixtures/saved"


def test_a_saved_channels_metric_gives_what_it_gave_when_it_was_saved():
    metric = read_metric(SAVED / "channels_version1.json")
    assert (metric.label, metric.fitted_to) == ("Channels fit", ("macadam1942", "huang2012"))
    assert metric.parameters.saturation == 5.124470685723889
    assert cm.score(metric, cm.load_dataset("macadam1942")) == pytest.approx(20.465567, abs=1e-5)
    assert cm.difference(metric, [0.8, 0.5, 0.2], [0.2, 0.3, 0.9]) == pytest.approx(16.9770255)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("observer", "tensor"),
    [
        ("normal", [[11090.1309, -7713.5216], [-7713.5216, 11655.9806]]),
        ("dichromat", [[197.79676, 871.63062], [871.63062, 4156.59726]]),
    ],
)
def test_an_ellipse_that_the_experiment_saved_is_read_as_it_was(observer, tensor):
    probes = cm.read_ellipses(SAVED / f"experiment_{observer}_ellipse.csv").probes
    np.testing.assert_allclose(probes.centers, [[0.31271757, 0.32903255, 24.6]], rtol=1e-7)
    np.testing.assert_allclose(probes.tensors, [tensor], rtol=1e-6)
