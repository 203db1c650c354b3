"""What the commands take, what they write, and how they fail."""

import errno
import io
import os
import re
import shutil
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import conemetric as cm
from conemetric.__main__ import main
from conemetric._saving import replacing
from conemetric.commands import _terminal
from conemetric.models.fisher import FisherMetric
from conemetric.models.metric_files import save_metric

FIXTURES = Path(__file__).parent / "fixtures"
PAIRS, ELLIPSES = (FIXTURES / "user_files" / n for n in ("pairs.csv", "ellipses_reference.csv"))
NORMAL, DICHROMAT = (
    FIXTURES / f"saved/experiment_{n}_ellipse.csv" for n in ("normal", "dichromat")
)


@pytest.fixture
def score(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        chosen = [] if "--metrics" in arguments else ["--metrics", "cielab"]
        assert main(["score", *map(str, arguments), *chosen]) == status
        return capsys.readouterr()

    return run


def printed(text):
    return {name: float(value) for name, value in re.findall(r"^(\S+) +(\d+\.\d)\b", text, re.M)}


def test_an_unknown_command_is_named_with_the_known_ones(capsys):
    assert main(["typo"]) == 2
    assert re.fullmatch(
        r".*unknown command 'typo'.*score, diff, refit.*\n", capsys.readouterr().err
    )


@pytest.mark.parametrize("output", [("--figure", "old.pdf"), ("--table", "old.tex")])
@pytest.mark.parametrize(
    ("fault", "status", "message"),
    [
        (OSError(errno.ENOSPC, "No space left"), 1, "old.*No space"),
        (KeyboardInterrupt(), 130, "int"),
    ],
)
def test_a_full_disk_or_ctrl_c_leaves_the_earlier_file_and_one_line(
    score, monkeypatch, output, fault, status, message
):
    def fail(_):
        raise fault

    Path(output[1]).write_text("earlier")
    monkeypatch.setattr(os, "fsync", fail)
    assert re.fullmatch(f".*{message}.*\n", score(PAIRS, *output, status=status).err)
    assert [path.read_text() for path in Path().iterdir()] == ["earlier"]


def test_an_error_about_another_file_keeps_that_files_name(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"), replacing(tmp_path / "new.csv"):
        (tmp_path / "absent").read_text()


def test_a_slow_step_shows_progress_on_a_terminal(monkeypatch):
    terminal = type("Terminal", (io.StringIO,), {"isatty": lambda _: True})()
    monkeypatch.setattr("sys.stderr", terminal)
    assert list(_terminal.in_steps("ab", "Quick")) == ["a", "b"]
    monkeypatch.setattr(_terminal, "_DELAY", 0.01)
    for _ in _terminal.in_steps("a", "Slow"):
        deadline = time.monotonic() + 30
        while "0 of 1" not in terminal.getvalue() and time.monotonic() < deadline:
            time.sleep(0.05)
        assert "Slow" in terminal.getvalue()


def test_chosen_and_saved_metrics_are_scored_and_written_as_text(score):
    name = "=my_fit&co.json"
    save_metric(cm.load_metric("fisher"), name)
    out = score(ELLIPSES, "--metrics", f"CIEDE2000,{name}", "--table", "new/scores.csv").out
    assert printed(out) == {"ciede2000": 19.9, name: 23.9}
    table = pd.read_csv("new/scores.csv")
    assert table.metric.tolist() == ["ciede2000", f"\u00a0{name}"]
    assert table.stress.tolist() == pytest.approx([19.874, 23.884], abs=6e-4)
    assert (table.low < table.stress).all()
    score(PAIRS, "--metrics", f"cielab,{name}", "--table", "scores.tex")
    lines = Path("scores.tex").read_text().splitlines()
    assert lines[:3] == [r"\begin{tabular}{lr}", r"\hline", r"Metric & STRESS \\"]
    assert r"cielab & 26.6 \\" in lines
    assert any(line.startswith(r"=my\_fit\&co.json & ") for line in lines)


def test_a_metric_that_was_fitted_to_the_file_is_marked(score):
    metric = FisherMetric()
    metric.fitted_to = (ELLIPSES.name,)
    save_metric(metric, "mine.json")
    assert (
        f"mine.json was fitted to {ELLIPSES.name}" in score(ELLIPSES, "--metrics", "mine.json").out
    )


def test_a_deficient_observer_is_scored(score):
    for path, severity in [(PAIRS, []), (ELLIPSES, ["--severity", "0.8"])]:
        metric = cm.deficient("cielab", "deutan", *map(float, severity[1:]))
        out = score(path, "--deficient", "deutan", *severity).out
        assert printed(out) == {"cielab": round(cm.score(metric, path), 1)}


def test_trials_are_fitted_and_scored(score):
    angles, sizes = (grid.ravel() for grid in np.meshgrid(range(0, 180, 30), [0.3, 0.6, 1, 1.6, 3]))
    # The expected counts of an observer whose threshold is 1 in CIELAB, in every direction.
    right = np.round(300 - 200 * 0.5 ** (sizes**3))
    table = {"L": 50, "a": 20, "b": 9, "angle": angles, "step": sizes, "correct": right, "n": 300}
    pd.DataFrame(table).to_csv("trials.csv", index=False)
    assert "--chance 1/3" in score("trials.csv", status=1).err
    out = score("trials.csv", "--chance", "1/3", "--lapses", "0").out
    assert "1 ellipse at 1 center" in out
    assert printed(out)["cielab"] < 1
    assert "no threshold to score" in score("trials.csv", "--chance", "0.99", status=1).err


def test_the_experiments_trials_score_as_the_ellipse_that_its_page_fitted(score):
    trials = str(NORMAL).replace("_ellipse", "_trials")
    expected = cm.score("cielab", NORMAL)
    assert printed(score(trials).out)["cielab"] == pytest.approx(expected, abs=0.5)
    assert cm.score("cielab", trials) == pytest.approx(expected, abs=0.5)


def test_thresholds_pool_with_ellipses_and_ellipsoids(score):
    Path("steps.csv").write_text("x,y,Y,direction,threshold\n.3,.3,30,40,.002\n.3,.3,30,99,.001")
    Path("solid.csv").write_text("x,y,Y,g11,g12,g22,g13,g23,g33\n.31,.33,30,6e5,-2e5,2e5,150,-90,4")
    out = score("steps.csv", "solid.csv", ELLIPSES, "--figure", "all.png").out
    assert out.startswith("2 thresholds and 1 ellipsoid and 6 ellipses")


@pytest.mark.parametrize(
    "change",
    [{"directions_unseen": 1}, {"semi_major": 0.2}, {"semi_minor": 0.0005}, {"note": "a limit"}],
)
def test_a_run_that_measured_no_ellipse_is_named_in_a_pool(score, change):
    pd.read_csv(NORMAL).assign(note="").to_csv("fine.csv", index=False)
    pd.read_csv(NORMAL).assign(**change).to_csv("tired.csv", index=False)
    out, err = score("fine.csv", "tired.csv", NORMAL, DICHROMAT)
    assert out.startswith("4 ellipses")
    named = re.findall(r"(\w+)\.csv: the run in row 2 did not measure an ellipse", err)
    assert named == ["tired", DICHROMAT.stem]


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("--table mine.csv", 1, "would write over"),
        ("--table scores.xlsx", 2, ".csv, .tex"),
        ("--metrics cielab,best", 2, "'best' is not a JSON file"),
        ("--metrics cielab,absent.json", 1, "absent.json"),
        ("--severity 0.5", 2, "--deficient"),
        ("--deficient protan", 1, "--severity below 1"),
        ("--deficient protan --severity 2", 1, "severity"),
        ("--chance 1/0", 2, "such as 0.25 or 1/3"),
        ("--chance 0.5", 1, "applies to trials"),
    ],
)
def test_a_mistaken_option_gives_one_line(score, arguments, status, message):
    shutil.copy(ELLIPSES, "mine.csv")
    (line,) = score("mine.csv", *arguments.split(), status=status).err.splitlines()
    assert message in line
