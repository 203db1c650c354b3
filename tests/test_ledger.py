import pandas as pd
import pytest

from conemetric.plotting.tables import show_table
from conemetric.reproduction.claim import Claim
from conemetric.reproduction.ledger import all_claims, ledger


@pytest.mark.parametrize(
    ("published", "computed", "options", "tolerance", "verdict"),
    [
        ("23.9", 23.99, {}, 0.1, "reproduced"),
        ("23.9", 24.01, {}, 0.1, "differs"),
        ("-4.38", -4.40, {}, 0.01, "differs"),
        ("69.0", 69.5, {}, 0.1, "differs"),
        ("400", 398, {"own_tolerance": 10, "reason": "a round number"}, 10, "reproduced"),
        ("400", None, {"reason": "no data"}, None, "cannot be checked"),
    ],
)
def test_the_verdict_follows_from_the_numbers(published, computed, options, tolerance, verdict):
    claim = Claim("A (2000)", "a claim", published, computed, **options)
    assert (claim.tolerance, claim.verdict) == (pytest.approx(tolerance), verdict)


@pytest.mark.parametrize("arguments", [("1", None), ("1", 1.0, "", 5), (None, 1.0), ("1", 1e999)])
def test_an_incomplete_claim_is_refused(arguments):
    with pytest.raises(ValueError, match="a claim"):
        Claim("A (2000)", "a claim", *arguments)


def test_every_row_of_the_ledger_can_be_verified_from_its_own_columns():
    table = ledger(all_claims())
    assert not table.duplicated(["source", "claim"]).any()
    unchecked = table.verdict == "cannot be checked"
    assert unchecked.equals(table.computed.isna())
    assert (table.reason[unchecked] != "").all()
    checked = table[~unchecked]
    within = (checked.computed - checked.published.astype(float)).abs() <= checked.tolerance
    assert within.equals(checked.verdict == "reproduced")


def test_text_in_a_table_stays_text():
    frame = pd.DataFrame({"<i>": ["<script>", "&"]}, index=["<b>", "x"])
    html = show_table(frame, bold=frame == "&").html
    assert not any(tag in html for tag in ("<script>", "<i>", "<b>"))
    assert "<strong>&amp;</strong>" in html
