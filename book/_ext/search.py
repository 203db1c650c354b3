"""Index the book by section, glossary term, reference and Python name, for search.js.

Sphinx's own search knows only whole pages, and fetches them for its excerpts, which fails when
the book is opened from disk.
"""

import json
from collections.abc import Iterator
from pathlib import Path

from bs4 import PageElement, Tag
from docutils import nodes
from plain_page import built_article, plain_text
from sphinx.application import Sphinx

GLOSSARY = "book/glossary"


def replace_sphinx_search(app: Sphinx) -> None:
    """Leave the search page to its template."""
    app.builder.search = False


def label_terms(app: Sphinx, doctree: nodes.document) -> None:
    """Give each term of the glossary an address, such as ``#term-munsell-system``."""
    if app.env.docname == GLOSSARY:
        for term in doctree.findall(nodes.term):
            label = nodes.make_id(f"term-{term.astext()}")
            while label in doctree.ids:  # terms that differ only in signs or Greek letters
                label += "-2"
            term["ids"].append(label)
            doctree.ids[label] = term


def _words(*parts: PageElement) -> str:
    return " ".join("".join(map(plain_text, parts)).split())


def _entries(holder: Tag, kind: str, heading: Tag) -> Iterator[dict]:
    """Yield a section or a definition, and then those that it holds."""
    own, inner = [], []
    for part in holder.children:
        if part is heading:
            continue
        if part.name == "section":
            inner.append((part, "section", part.find(["h1", "h2", "h3", "h4", "h5", "h6"])))
        elif part.name == "dl" and part.dt.get("id"):
            sort = "name" if "py" in part.get("class", ()) else "term"
            terms = part.find_all("dt", recursive=False)
            inner += [(term.find_next_sibling("dd"), sort, term) for term in terms]
        elif isinstance(part, Tag) and (works := part.find_all(class_="citation")):
            yield from (
                {"kind": "work", "id": work["id"], "title": "", "text": _words(work.p)}
                for work in works
            )
        else:
            own.append(part)
    label = holder["id"] if kind == "section" else heading["id"]
    tags = [part for part in own if isinstance(part, Tag) and kind == "section"]
    yield {
        "kind": kind,
        "id": label,
        "title": label if kind == "name" else _words(heading),
        "text": _words(*own) or _words(*holder.find_all("p", limit=1)),
        "defines": " | ".join(_words(bold) for tag in tags for bold in tag.find_all("strong")),
    }
    for entry in inner:
        yield from _entries(*entry)


def write_index(app: Sphinx, error: Exception | None) -> None:
    """Write the index as a script, which is all that a page may load from disk."""
    if error or app.builder.format != "html":
        return
    site, entries = Path(app.outdir), []
    for page in sorted(app.env.found_docs):
        article = built_article(site, page)
        place = {"page": page, "chapter": _words(article.h1)}
        entries += [place | entry for entry in _entries(article.h1.parent, "section", article.h1)]
    index = json.dumps(entries, ensure_ascii=False, separators=(",", ":"))
    (site / "searchindex.js").write_text(f"showResults({index});\n", encoding="utf-8")


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the extension."""
    app.connect("builder-inited", replace_sphinx_search)
    app.connect("doctree-read", label_terms)
    app.connect("build-finished", write_index)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
