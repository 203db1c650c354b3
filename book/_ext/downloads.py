"""Make the notebooks that readers download, and the handouts, from what the build computed.

While a chapter runs, the build records the value of each ``{eval}`` and which of the library's
extras were used. The downloads take the place of the sources behind each page's download
button. The handouts go in the folder ``handout``, beside the HTML and so not published with it.
"""

import ast
import json
import re
import tomllib
from pathlib import Path

import nbformat
from citations import format_references
from docutils import nodes
from launch import book_address, pip_source
from myst_nb.ext.eval import EvalRoleAny, retrieve_eval_data
from numbering import find_targets
from plain_notebook import Book, plain_notebook
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective


def read_extras(root: Path) -> dict[str, tuple[str, str]]:
    """Return the module and the requirement of each of the library's extras."""
    project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return {
        extra: (re.match(r"[\w-]+", requirement)[0].replace("-", "_"), requirement)
        for extra, (requirement,) in project["optional-dependencies"].items()
    }


def _record_path(app: Sphinx, docname: str) -> Path:
    return Path(app.doctreedir) / f"{docname}.json"


class RecordedEval(EvalRoleAny):
    """The ``{eval}`` role, which also notes what it showed."""

    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        """Evaluate the expression."""
        shown, messages = super().run()
        values = self.document.settings.env.temp_data.setdefault("values", {})
        text = "".join(node.astext() for node in shown)
        values.setdefault(" ".join(self.text.split()), []).append(text)
        return shown, messages


class EndOfChapter(SphinxDirective):
    """Write a chapter's record, while its kernel is still there to be asked."""

    def run(self) -> list[nodes.Node]:
        """Add nothing to the page."""
        extras = {name: module for name, (module, _) in read_extras(Path(self.env.srcdir)).items()}
        question = f"[name for name, module in {extras}.items() if get_ipython().has_read(module)]"
        (answer,) = retrieve_eval_data(self.state.document, question)
        record = {
            "values": self.env.temp_data.get("values", {}),
            "extras": ast.literal_eval(answer.data["text/plain"]),
        }
        path = _record_path(self.env.app, self.env.docname)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(record), encoding="utf-8")
        return []


def _is_chapter(app: Sphinx, docname: str) -> bool:
    return docname.startswith("notebooks/") and app.config.only_page in ("", docname)


def mark_the_end(app: Sphinx, docname: str, source: list[str]) -> None:
    """Add a last cell to a chapter as Sphinx reads it."""
    if _is_chapter(app, docname):
        notebook = json.loads(source[0])
        notebook["cells"].append(nbformat.v4.new_markdown_cell("```{end-of-chapter}\n```"))
        source[0] = json.dumps(notebook)


def write_notebooks(app: Sphinx, error: Exception | None) -> None:
    """Write both forms of every chapter."""
    if error or app.builder.format != "html":
        return
    root, site = Path(app.srcdir), Path(app.outdir)
    sections = {
        page: {slug: place[1] for slug, place in facts.get("myst_slugs", {}).items()}
        for page, facts in app.env.metadata.items()
    }
    book = Book(
        root=root,
        source=pip_source(root),
        address=book_address(root),
        extras=read_extras(root),
        references=format_references(root),
        targets=find_targets(root),
        sections=sections,
    )
    for old in site.parent.glob("handout/*.ipynb"):
        old.unlink()
    for page in sorted(page for page in app.env.found_docs if _is_chapter(app, page)):
        name = f"{page.rpartition('/')[2]}.ipynb"
        executed = nbformat.read(Path(app.env.mystnb_config.output_folder, f"{page}.ipynb"), 4)
        record = json.loads(_record_path(app, page).read_text(encoding="utf-8"))
        for handout, folder in (
            (False, site / "_sources/notebooks"),
            (True, site.parent / "handout"),
        ):
            folder.mkdir(parents=True, exist_ok=True)
            notebook = plain_notebook(book, name, executed, record, handout=handout)
            (folder / name).write_text(nbformat.writes(notebook) + "\n", encoding="utf-8")


def replace_eval(app: Sphinx) -> None:
    """Take over the role, which MyST-NB registers after this extension or before it."""
    app.add_role("eval", RecordedEval(), override=True)


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the extension."""
    app.add_directive("end-of-chapter", EndOfChapter)
    app.connect("builder-inited", replace_eval)
    app.connect("source-read", mark_the_end, priority=900)
    app.connect("build-finished", write_notebooks)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
