"""Write the chapters' links in the form that JupyterLab can follow, and the bibliography.

The build needs only ``[](#figure-…)`` or ``[Name](../book/references.bib#key)``. JupyterLab does
not know our numbers, or which chapter holds a label, so this puts them in the notebooks.
"""

import argparse
import re
import sys
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_notebook

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "book/_ext"))

import citations  # noqa: E402
import numbering  # noqa: E402

PREFACE = """# References

An entry that says "as cited by" is one that we know through that text and have not opened.
`make links` writes this notebook from `references.bib`."""


def bibliography(root: Path) -> NotebookNode:
    """Return the references as a notebook, in which a cell's id is its entry's key."""
    entries = {"preface": PREFACE, **citations.format_references(root)}
    cells = [new_markdown_cell(text, id=key) for key, text in entries.items()]
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    return new_notebook(cells=cells, metadata={"kernelspec": kernel})


def relinked(path: Path, targets: dict[str, numbering.Target], linked: set[str]) -> NotebookNode:
    """Return a chapter with full links, and a label and a number on each linked figure."""

    def in_full(link: re.Match[str]) -> str:
        target = targets.get(link[2])
        # JupyterLab numbers a notebook's own equations by itself. The build reports a bad label.
        if not target or (target.notebook, target.kind) == (path.name, "Equation"):
            return link[0]
        file = "" if target.notebook == path.name else target.notebook
        return f"[{numbering.link_text(link, targets)}]({file}#{link[2]})"

    notebook = nbformat.read(path, as_version=4)
    for before, cell in zip([None, *notebook.cells], notebook.cells, strict=False):
        if cell.cell_type != "markdown":
            continue
        text = numbering.LINK.sub(in_full, cell.source)
        text = citations.LINK.sub(r"](../book/bibliography.ipynb#cell-id=\1)", text)
        if mark := numbering.CAPTION.match(text):
            label = numbering.figure_label(path.stem, before)
            start = f"({label})=\n**{targets[label]}.**" if label in linked else "**Figure.**"
            text = text if mark[0].strip() == start else f"{start} {text[mark.end() :]}"
        for page, stand_in in citations.STAND_INS.items():
            text = text.replace(page, stand_in)
        cell.source = text
    return notebook


def changes(root: Path) -> dict[Path, NotebookNode]:
    """Return each notebook that is out of date, as it should be."""
    chapters, targets = sorted(root.glob("notebooks/*.ipynb")), numbering.find_targets(root)
    texts = " ".join(path.read_text(encoding="utf-8") for path in chapters)
    linked = {label for _, label in numbering.LINK.findall(texts)}
    wanted = {path: relinked(path, targets, linked) for path in chapters}
    wanted[root / "book/bibliography.ipynb"] = bibliography(root)
    return {
        path: notebook
        for path, notebook in wanted.items()
        if not path.exists() or nbformat.read(path, as_version=4).cells != notebook.cells
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("N", nargs="?", default="", help="write only this chapter, such as 09")
    start = parser.parse_args().N
    for path, notebook in changes(ROOT).items():
        if path.name.startswith(start):
            path.write_bytes(f"{nbformat.writes(notebook)}\n".encode())
            print(f"Wrote {path.relative_to(ROOT)}")
