"""Give a link to one of our equations or figures its number, as in “Figure 10.2”.

An equation is labeled by ``$$ … $$ (eq-10-name)``, and a figure is known as
``figure-<notebook>-<id of its cell>``. A link such as ``[](#eq-10-name)`` works from any page.
Our numbers have the chapter's in front, which keeps them apart from a paper's.
"""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from sphinx.application import Sphinx

CAPTION = re.compile(r"(?:\(figure-[\w-]+\)=\n)?\*\*Figure(?: [\d.]+)?\.\*\*\s*")
EQUATION_LABEL = re.compile(r"\$\$ *\((eq-[\w-]+)\)")
LINK = re.compile(r"\[([^][]*)\]\([\w./-]*#((?:eq|figure)-\d\d-[\w-]+)\)")
NUMBERED_TEXT = re.compile(r"|(?:Equation|Figure) \d+\.\d+")


class Target(NamedTuple):
    """An equation or a figure."""

    notebook: str
    kind: str
    number: str

    def __str__(self) -> str:
        return f"{self.kind} {self.number}"


def figure_label(stem: str, cell: dict) -> str:
    """Return the label of the figure that a code cell draws."""
    return f"figure-{stem}-{cell['id']}"


def _labels(path: Path) -> Iterator[tuple[str, str]]:
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    for before, cell in zip([cells[0], *cells], cells, strict=False):
        if cell["cell_type"] == "markdown":
            text = "".join(cell["source"])
            if CAPTION.match(text):
                yield "Figure", figure_label(path.stem, before)
            yield from (("Equation", label) for label in EQUATION_LABEL.findall(text))


def find_targets(root: Path) -> dict[str, Target]:
    """Return every equation and figure of the chapters, by its label."""
    targets = {}
    for path in sorted(root.glob("notebooks/[0-9][0-9]-*.ipynb")):
        counts = {"Equation": 0, "Figure": 0}
        for kind, label in _labels(path):
            counts[kind] += 1
            targets[label] = Target(path.name, kind, f"{int(path.name[:2])}.{counts[kind]}")
    return targets


def link_text(link: re.Match[str], targets: dict[str, Target]) -> str:
    """Return a link's present number, unless its author has chosen other words."""
    text, label = link.groups()
    return str(targets[label]) if label in targets and NUMBERED_TEXT.fullmatch(text) else text


def number_links(app: Sphinx, docname: str, source: list[str]) -> None:
    """Rewrite a page as Sphinx reads it."""
    if LINK.search(source[0]):
        targets = find_targets(Path(app.srcdir))
        source[0] = LINK.sub(lambda link: f"[{link_text(link, targets)}](#{link[2]})", source[0])


def pages_with_old_numbers(app: Sphinx, env: object, *_: set[str]) -> list[str]:
    """Name the pages that link to something whose number has changed since the last build."""
    before, now = getattr(env, "book_targets", {}), find_targets(Path(app.srcdir))
    env.book_targets = now
    return [
        page
        for page in env.found_docs
        for _, label in LINK.findall(Path(env.doc2path(page)).read_text(encoding="utf-8"))
        if before.get(label) != now.get(label)
    ]


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the extension."""
    app.connect("source-read", number_links)
    app.connect("env-get-outdated", pages_with_old_numbers)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
