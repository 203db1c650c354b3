"""The ledger: every checkable claim of the papers, with a computed verdict."""

from collections.abc import Iterable
from importlib import import_module

import pandas as pd

from conemetric.plotting.tables import Table, show_table
from conemetric.reproduction.claim import DIFFERS, Claim

#: The modules of `conemetric.reproduction` whose ``claims()`` make up the ledger.
PAPERS = (
    "menke2026",
    "menke2026_optimum",
    "guth1995",
    "smet2016",
    "alleysson2023",
    "zhu_cones",
    "zhu_displays",
    "combvd",
)
COLUMNS = ("source", "claim", "published", "computed", "tolerance", "verdict", "reason")


def all_claims() -> list[Claim]:
    """Compute the claims of every paper.

    Examples
    --------
    >>> all_claims()[0].source
    'Menke (2026)'
    """
    papers = (import_module(f"conemetric.reproduction.{name}") for name in PAPERS)
    return [claim for paper in papers for claim in paper.claims()]


def ledger(claims: Iterable[Claim]) -> pd.DataFrame:
    """Return claims as a table, with the columns of ``ledger.csv``.

    Examples
    --------
    >>> ledger([Claim("Menke (2026)", "STRESS", "23.9", 25.0)]).verdict.tolist()
    ['differs']
    """
    rows = [[getattr(claim, column) for column in COLUMNS] for claim in claims]
    return pd.DataFrame(rows, columns=COLUMNS).astype({"computed": float, "tolerance": float})


def show_claims(claims: Iterable[Claim]) -> Table:
    """Format one paper's claims for a page, with each reason after its claim.

    Examples
    --------
    >>> show_claims([Claim("Menke (2026)", "STRESS", "23.9", 23.913)])
     claim published computed tolerance    verdict
    STRESS      23.9    23.91       0.1 reproduced
    """
    table = ledger(claims)
    table["claim"] = table.claim.where(table.reason == "", table.claim + ". " + table.reason)
    table["published"] = table.published.map(lambda text: text.replace("-", "−"), "ignore")
    table = table.drop(columns=["source", "reason"])
    formats = {"computed": ".4g", "tolerance": ".3g"}
    return show_table(table, formats, bold=table == DIFFERS, index=False)
