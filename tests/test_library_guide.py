"""The examples in the library's guide, which is a page of the book and no docstring."""

import doctest
import re

from built_site import ROOT


def test_the_examples_give_what_the_page_shows():
    page = (ROOT / "book/library.md").read_text(encoding="utf-8")
    session = "\n".join(re.findall(r"^```pycon\n(.*?)^```", page, re.M | re.S))
    examples = doctest.DocTestParser().get_doctest(session, {}, "library.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted
    assert not failed
