"""The chapters under `make lab`: every link has a target, and JupyterLab follows each kind."""

import re
import sys
from functools import cache
from urllib.parse import urlsplit

import links
import nbformat
import pytest
from built_site import CHAPTERS, ROOT
from jupyter_lab import follow_each_kind_of_link, running_lab
from myst_parser.mdit_to_docutils.base import default_slugify


@cache
def read(path):
    """Return a file's Markdown, and the fragments that lead to a place in it."""
    if path.suffix == ".ipynb":
        cells = nbformat.read(path, as_version=4).cells
        text = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    else:
        cells, text = [], path.read_text(encoding="utf-8")
    labels = re.findall(r"^\(([\w-]+)\)=$|\$\$ *\(([\w-]+)\)|^:label: *(\S+)", text, re.M)
    return text, {
        "",
        *map("".join, labels),
        *map(default_slugify, re.findall(r"^#+ (.+)", text, re.M)),
        *(f"cell-id={cell.id}" for cell in cells),
    }


def test_the_links_and_the_bibliography_are_up_to_date():
    assert [path.name for path in links.changes(ROOT)] == [], "run make links"


@pytest.mark.parametrize("page", CHAPTERS)
def test_every_link_leads_to_something_readable_in_the_checkout(page):
    path = ROOT / f"{page}.ipynb"
    addresses = [urlsplit(link) for link in re.findall(r"\]\(([\w.#][^\s()]*)\)", read(path)[0])]
    assert addresses
    for address in (address for address in addresses if not address.scheme):
        target = (path.parent / address.path).resolve() if address.path else path
        assert target.is_relative_to(ROOT.resolve()), address
        assert target.suffix in (".ipynb", ".md"), address
        text, places = read(target)
        assert address.fragment in places, address
        assert "{include}" not in text and "{bibliography}" not in text, "blank in JupyterLab"


def test_jupyterlab_follows_each_kind_of_link(browser, tmp_path):
    makefile = (ROOT / "Makefile").read_text(encoding="utf-8")
    options = re.search(r"/jupyter lab (.*)", makefile)[1].split()
    with running_lab(sys.executable, options, tmp_path) as lab:
        follow_each_kind_of_link(browser, lab)
