"""Make the Markdown cell after a figure its caption.

JupyterLab does not show a caption that is kept in cell metadata. So a notebook holds it in a
cell of its own that starts with ``**Figure.**``, and the build moves it into the metadata.
"""

import json

from sphinx.application import Sphinx
from sphinx.util import logging

MARK = "**Figure.**"
logger = logging.getLogger(__name__)


def attach_captions(app: Sphinx, docname: str, source: list[str]) -> None:
    """Rewrite a notebook as Sphinx reads it."""
    if not str(app.env.doc2path(docname)).endswith(".ipynb"):
        return
    notebook = json.loads(source[0])
    cells: list[dict] = []
    for cell in notebook["cells"]:
        text = "".join(cell["source"])
        if cell["cell_type"] != "markdown" or not text.startswith(MARK):
            cells.append(cell)
        elif "image" in (options := cells[-1]["metadata"].get("mystnb", {})):
            name = f"figure-{docname.rpartition('/')[2]}-{cells[-1]['id']}"
            options["figure"] = {"caption": text.removeprefix(MARK).strip(), "name": name}
        else:
            logger.warning("a caption must follow a cell with alt text", location=docname)
    source[0] = json.dumps({**notebook, "cells": cells})


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the extension."""
    app.connect("source-read", attach_captions)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
