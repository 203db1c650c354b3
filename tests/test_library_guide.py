"""The examples in the library's guide, which is a page of the book and no docstring."""

import doctest
import re

import numpy as np
from built_site import ROOT

import conemetric as cm
from conemetric.models.registry import METRICS, OPTIONAL_METRICS


def test_the_examples_give_what_the_page_shows():
    page = (ROOT / "book/library.md").read_text(encoding="utf-8")
    session = "\n".join(re.findall(r"^```pycon\n(.*?)^```", page, re.M | re.S))
    examples = doctest.DocTestParser().get_doctest(session, {}, "library.md", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(
        examples
    )
    assert attempted
    assert not failed


def test_what_the_guide_teaches_is_on_the_package_itself():
    page = (ROOT / "book/library.md").read_text(encoding="utf-8")
    assert not re.findall(r">>> from conemetric", page)
    assert {name for name in cm.__all__ if name not in page} == set()


def test_the_table_says_what_each_metric_reads_from_the_viewing():
    page = (ROOT / "book/library.md").read_text(encoding="utf-8")
    table = page.partition("| Metric | `white` |")[2].partition("\n\n")[0].splitlines()[2:]
    listed = {
        name: [cell.strip() == "yes" for cell in cells]
        for _, names, *cells, _ in (row.split("|") for row in table)
        for name in re.findall(r"`(.+?)`", names)
    }
    changes = {
        "white": "A",
        "white_luminance": 300,
        "adapting_luminance": 5,
        "background": 50,
        "surround": "dark",
    }

    def reads(metric, **change):
        one, other = (metric.tensor([0.4, 0.35, 20], cm.Viewing(**c)) for c in ({}, change))
        return not np.allclose(one, other, rtol=1e-4, atol=1e-7 * abs(one).max())

    metrics = {name: cm.load_metric(name) for name in METRICS | OPTIONAL_METRICS}
    assert listed == {
        name: [reads(metric, **{field: value}) for field, value in changes.items()]
        for name, metric in metrics.items()
    }
