"""Build only the page that the setting ``only_page`` names; the others keep just their titles."""

import json
import re

from sphinx.application import Sphinx
from sphinx.config import Config


def allow_links_to_other_pages(app: Sphinx, config: Config) -> None:
    """Check only the links to this chapter's own equations, figures and exercises."""
    if config.only_page:
        number = re.escape(config.only_page.rpartition("/")[2][:2])
        others = ("myst", rf"(?!(eq|ex|figure)-{number}-).*")
        config.nitpick_ignore_regex = [*config.nitpick_ignore_regex, others, ("py:.*", ".*")]


def reduce_to_title(app: Sphinx, docname: str, source: list[str]) -> None:
    """Rewrite a page as Sphinx reads it."""
    if not app.config.only_page or docname in (app.config.only_page, "book/references"):
        return
    if str(app.env.doc2path(docname)).endswith(".ipynb"):
        notebook = json.loads(source[0])
        first = notebook["cells"][0]
        first["source"] = "".join(first["source"]).partition("\n")[0]
        notebook["metadata"]["mystnb"] = {"execution_mode": "off"}
        source[0] = json.dumps({**notebook, "cells": [first]})
    else:
        source[0] = re.search(r"^# .*", source[0], re.MULTILINE)[0]


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the extension."""
    app.add_config_value("only_page", "", "env")
    app.connect("config-inited", allow_links_to_other_pages)
    app.connect("source-read", reduce_to_title, priority=100)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
