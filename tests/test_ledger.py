import pandas as pd
import pytest

from conemetric.plotting.tables import show_table
from conemetric.reproduction.claim import Claim
from conemetric.reproduction.ledger import _verdict_counts, all_claims, ledger


@pytest.mark.parametrize(
    ("published", "computed", "options", "tolerance", "verdict"),
    [
        ("23.9", 23.99, {}, 0.1, "reproduced"),
        ("23.9", 24.01, {}, 0.1, "differs"),
        ("-4.38", -4.40, {}, 0.01, "differs"),
        ("69.0", 69.5, {}, 0.1, "differs"),
        ("400", 398, {"own_tolerance": 10, "reason": "a round number"}, 10, "reproduced"),
        ("400", None, {"reason": "no data"}, None, "cannot be checked"),
        ("50", 12, {"relation": "<"}, 0, "reproduced"),
        ("50", 50.5, {"relation": "<"}, 0, "differs"),
        ("50", 49.5, {"relation": ">"}, 0, "differs"),
        ("50", 49.5, {"relation": ">", "rounding": 0.6}, 0.6, "reproduced"),
        ("331", 294, {"rounding": 40}, 41, "reproduced"),
        ("331", 294, {"rounding": 30}, 31, "differs"),
        (None, None, {"holds": True, "reason": "it rises"}, None, "holds qualitatively"),
        (None, None, {"holds": False, "reason": "it falls"}, None, "fails"),
    ],
)
def test_the_verdict_follows_from_the_numbers(published, computed, options, tolerance, verdict):
    claim = Claim("A (2000)", "a claim", published, computed, **options)
    assert (claim.tolerance, claim.verdict) == (pytest.approx(tolerance), verdict)


@pytest.mark.parametrize("arguments", [("1", None), ("1", 1.0, "", 5), (None, 1.0), ("1", 1e999)])
def test_an_incomplete_claim_is_refused(arguments):
    with pytest.raises(ValueError, match="a claim"):
        Claim("A (2000)", "a claim", *arguments)


@pytest.fixture(scope="module")
def claims():
    return all_claims()


def test_every_row_of_the_ledger_can_be_verified_from_its_own_columns(claims):
    table = ledger(claims)
    assert ",".join(table) == "source,claim,published,computed,tolerance,verdict,reason"
    assert not table.duplicated(["source", "claim"]).any()
    numeric = table.verdict.isin(["reproduced", "differs"])
    assert numeric.equals(table.computed.notna())
    checked = table[numeric]
    gap = checked.computed - checked.published.astype(float)
    agrees = (gap.abs() <= checked.tolerance).case_when(
        [
            (checked.reason.str.contains("A bound: less"), gap < checked.tolerance),
            (checked.reason.str.contains("A bound: more"), gap > -checked.tolerance),
        ]
    )
    assert agrees.equals(checked.verdict == "reproduced")


def test_every_row_that_does_not_plainly_agree_says_why(claims):
    assert [c.claim for c in claims if c.verdict != "reproduced" and not c.reason] == []


def test_no_tolerance_is_as_large_as_its_number(claims):
    numbers = [c for c in claims if c.tolerance is not None and float(c.published)]
    assert [c.claim for c in numbers if c.tolerance >= abs(float(c.published))] == []


def test_arithmetic_is_told_from_a_model_in_the_rows_and_in_the_summary():
    rows = [Claim("A (2000)", "sum", "2", 2, arithmetic=True), Claim("A (2000)", "run", "2", 9)]
    assert ledger(rows).reason.str.startswith("Arithmetic").tolist() == [True, False]
    counts = _verdict_counts(rows).loc["A (2000)", ["reproduced", "differs"]]
    assert counts.T.to_dict("list") == {"model or data": [0, 1], "arithmetic": [1, 0]}


def test_text_in_a_table_stays_text():
    frame = pd.DataFrame({"<i>": ["<script>", "&"]}, index=["<b>", "x"])
    html = show_table(frame, bold=frame == "&").html
    assert not any(tag in html for tag in ("<script>", "<i>", "<b>"))
    assert "<strong>&amp;</strong>" in html
