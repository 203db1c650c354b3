"""Offer each figure under its number, and list the figures with their captions and terms."""

import re
import shutil
from pathlib import Path

from docutils import nodes
from numbering import Target
from plain_markdown import as_text
from plain_notebook import Book
from plain_page import built_article, markdown
from sphinx.application import Sphinx

FOLDER = "figures"
PREFACE = """\
# The figures of *From Cones to Color Metrics*

The figures and their captions are under the book's MIT license, so you may show, change and
share them. Credit each as in “Figure 3.4 of *From Cones to Color Metrics*, by the conemetric
contributors”{address}. The measurements in a figure are other people's. Name their source too,
and keep the words “simulated” or “modeled” where a caption has them.
"""


def file_name(number: str) -> str:
    """Return the name of a figure's picture."""
    return f"figure-{number}.png"


def _by_id(targets: dict[str, Target]) -> dict[str, Target]:
    return {nodes.make_id(label): target for label, target in targets.items()}


def link_figures(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """End each caption with a link that saves the picture."""
    targets = _by_id(app.env.book_targets)
    for figure in doctree.findall(nodes.figure):
        if target := targets.get(figure["ids"][0]):
            link = (
                f' <a class="figure-download" href="../{FOLDER}/{file_name(target.number)}" '
                f'download aria-label="Download {target}">Download</a>'
            )
            figure.next_node(nodes.caption).append(nodes.raw("", link, format="html"))


def _terms(book: Book) -> str:
    credits = book.root / "data/README.md"
    text = credits.read_text(encoding="utf-8") if credits.exists() else ""
    terms = re.search(r"^## Terms\n(.*?)^## ", text, re.MULTILINE | re.DOTALL)
    where = "The book's appendix “Data and credit” gives each table's source and its marks."
    return f"## The terms of the data\n\n{where}\n{terms[1]}" if terms else ""


def write_figures(book: Book, site: Path, records: dict[str, dict]) -> list[Path]:
    """Copy the chapters' figures to their numbers, write the captions, and return the files."""
    folder = site / FOLDER
    text = [PREFACE.format(address=f", {book.address}" if book.address else ""), _terms(book)]
    targets = _by_id(book.targets)
    for page, record in records.items():
        article = built_article(site, page)
        text.append(f"## {article.h1.get_text()}\n")
        if tables := ", ".join(f"`{name}`" for name in record["tables"]):
            text.append(f"From `data/`, this chapter reads {tables}.\n")
        for figure in article.find_all("figure", id=targets.__contains__):
            target = targets[figure["id"]]
            name = file_name(target.number)
            shutil.copyfile((site / page).parent / figure.img["src"], folder / name)
            caption = markdown(figure.find(class_="caption-text"), book.addresses(page))
            alt = as_text(figure.img["alt"])
            text.append(f"### {target}\n\n![{target}]({name})\n\n{caption}\nAlt text: {alt}\n")
    (folder / "captions.md").write_text("\n".join(text), encoding="utf-8")
    return sorted(folder.iterdir())


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the extension. downloads.py has the files written."""
    app.connect("doctree-resolved", link_figures)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
