"""Saved metrics come back bit for bit, and damaged files are refused."""

import json
import math
import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import conemetric as cm
from conemetric.models.fisher import FisherMetric
from conemetric.models.fisher_parameters import FisherParameters
from conemetric.models.metric_files import read_metric, save_metric

#: Written by the first release. Never change it: users hold files like it.
VERSION_1 = Path(__file__).parent / "fixtures" / "fisher_version1.json"
TEXT = VERSION_1.read_text("utf-8")


def test_a_version_1_file_still_opens():
    metric = read_metric(VERSION_1)
    assert metric.label == "Müller’s fit"
    changes = {"tau": math.inf, "eta": 0.1 + 0.2, "theta_1": -1e-17, "delta_nc": 0}
    assert metric.parameters == FisherParameters(**changes)
    assert type(metric) is FisherMetric


@given(
    st.floats(allow_nan=False, allow_infinity=False),
    st.floats(min_value=0, exclude_min=True),
    st.text(),
)
def test_a_round_trip_keeps_every_bit(tmp_path_factory, theta_1, tau, label):
    path = tmp_path_factory.mktemp("saved") / "metric.json"
    metric = FisherMetric(label=label, theta_1=theta_1, tau=tau, eta=np.float32(0.1))
    save_metric(metric, path)
    again = read_metric(path)
    assert np.array(again.parameters).tobytes() == np.array(metric.parameters).tobytes()
    assert again.label == label
    json.loads(path.read_bytes(), parse_constant=pytest.fail)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_file_that_an_editor_saved_again_opens(tmp_path, encoding):
    text = json.dumps(json.loads(TEXT), indent="\t", ensure_ascii=False, sort_keys=True)
    (path := tmp_path / "metric.json").write_text(text, encoding, newline="\r\n")
    metric, expected = read_metric(path), read_metric(VERSION_1)
    assert (metric.label, metric.parameters) == (expected.label, expected.parameters)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        (TEXT[:200], "damaged or not JSON at line"),
        ("[1]", "not a saved metric"),
        ("[" * 100_000, "nested too deeply"),
        (TEXT + " " * 10**6, "over 1,000,000 bytes"),
        (TEXT.replace('"version": 1', '"version": 2'), "version 2.*upgrade conemetric"),
        (TEXT.replace('"version": 1', '"version": true'), "whole number"),
        (TEXT.replace('"label"', '"name"'), '"label" must be text'),
        (TEXT.replace('"parameters"', '"values"'), '"parameters" must be an object'),
        (TEXT.replace('"gamma"', '"gama"'), "gamma is missing, 'gama' is unknown"),
        (TEXT.replace('"gamma"', '"eta"'), "'eta' appears twice"),
        (TEXT.replace("12.854079", '"12,85"'), "gamma must be a number"),
        (TEXT.replace("12.854079", "true"), "gamma must be a number"),
        (TEXT.replace("12.854079", "NaN"), "gamma must be a finite number"),
        (TEXT.replace("12.854079", "9" * 400), "gamma must be a finite number"),
        (TEXT.replace("12.854079", "-1"), "gamma must be 0 or more"),
        (TEXT.replace(r"\u00fc", "ü"), "save the file as UTF-8"),
    ],
    ids=lambda value: value[:30],
)
def test_a_damaged_file_is_refused_by_name(tmp_path, text, message):
    (path := tmp_path / "metric.json").write_text(text, "cp1252")
    with pytest.raises(ValueError, match=rf"metric\.json: .*{message}"):
        read_metric(path)


def test_a_failed_save_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "metric.json").write_text(TEXT)
    with pytest.raises(TypeError, match="not JSON serializable"):
        save_metric(FisherMetric(), path, {"when": object()})
    with pytest.raises(TypeError, match="only a Fisher metric"):
        save_metric(cm.load_metric("cielab"), path)
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match=r"No space.*metric\.json"):
        save_metric(FisherMetric(), path)
    assert path.read_text() == TEXT
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.skipif(os.name == "nt", reason="needs symbolic links and file modes")
def test_saving_keeps_a_link_and_the_permissions(tmp_path):
    (path := tmp_path / "metric.json").write_text(TEXT)
    path.chmod(0o600)
    (link := tmp_path / "link.json").symlink_to(path)
    save_metric(FisherMetric(label="new"), link)
    assert link.is_symlink()
    assert (read_metric(path).label, path.stat().st_mode & 0o777) == ("new", 0o600)


def test_a_file_names_its_model(tmp_path):
    metric = cm.load_metric("channels").with_parameters(tilt=0.1 + 0.2)
    save_metric(metric, path := tmp_path / "metric.json")
    again = read_metric(path)
    assert json.loads(path.read_bytes())["model"] == "channels"
    assert type(again) is type(metric)
    assert (again.parameters, again.fitted_to) == (metric.parameters, metric.fitted_to)
    with pytest.raises(ValueError, match="holds the model 'channels', not 'fisher'"):
        read_metric(path, model=FisherMetric)
    path.write_text(path.read_text().replace('"channels"', '"CHANNELS"'))
    assert type(read_metric(path)) is type(metric)
    path.write_text(path.read_text().replace('"CHANNELS"', '"os.system"'))
    with pytest.raises(ValueError, match="which the library does not have"):
        read_metric(path)


def test_a_version_1_fit_knows_its_datasets():
    fitted = {"macadam1942", "koenderink2026", "wright1941_spectrum", "huang2012"}
    assert set(cm.load_metric("fisher-refit").fitted_to) == fitted


class Doubled(FisherMetric):
    def compute_tensor(self, xyY, viewing):
        return super().compute_tensor(xyY, viewing) * [[4, 2, 2], [2, 1, 1], [2, 1, 1]]


def test_a_subclass_with_its_own_tensor_never_comes_back_as_its_parent(tmp_path):
    save_metric(metric := Doubled(eta=1), path := tmp_path / "metric.json")
    with pytest.raises(ValueError, match="pass that class, as model=Doubled"):
        read_metric(path)
    again = read_metric(path, model=Doubled)
    assert (type(again), again.parameters) == (Doubled, metric.parameters)
    metric.gain = 3
    with pytest.raises(TypeError, match="would lose the attribute 'gain'"):
        save_metric(metric, path)


def test_a_subclass_that_computes_the_same_is_saved_as_the_fisher_metric(tmp_path):
    class Named(FisherMetric):
        def describe(self):
            return self.label

    save_metric(Named(eta=1), path := tmp_path / "metric.json")
    assert read_metric(path).parameters == FisherParameters(eta=1)
