"""Take out what the theme and its extensions add to a page, where it does harm."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx_exercise.nodes import solution_node

#: Thebe is not used, and throws an error on each page. Sphinx's highlighter breaks formulas, and
#: wipes the state that Back needs; reading.js does its work.
UNWANTED = ("thebe", "sphinx_highlight")


def drop_scripts(app: Sphinx, page: str, template: str, context: dict, doctree: object) -> None:
    """Filter one page's scripts."""

    def is_wanted(script: object) -> bool:
        text = f"{script.filename} {script.attributes.get('body', '')}".lower()
        return not any(name in text for name in UNWANTED)

    context["script_files"][:] = filter(is_wanted, context["script_files"])


def unlink_solution_titles(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Make a solution's title plain text, so that a click on it opens the solution."""
    for solution in doctree.findall(solution_node):
        for link in list(solution[0].findall(nodes.reference)):
            link.parent.replace(link, link.children)


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the extension."""
    app.connect("html-page-context", drop_scripts, priority=900)
    app.connect("doctree-resolved", unlink_solution_titles)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
