"""Fill the library reference from the docstrings, so that a new module lists itself."""

import re
from importlib import import_module
from pkgutil import iter_modules

from sphinx.application import Sphinx

MODULES_OF = re.compile(r"^% modules of (\S+)$", re.MULTILINE)
#: An asterisk or a bar outside backticks, as in L*a*b* and |u|, is not meant as markup.
SIGN = re.compile(r"(`+[^`]+`+)|([*|])")


def _sections(match: re.Match[str]) -> str:
    package = import_module(match[1])
    return "\n".join(
        f"### {module.name}\n\n"
        f"```{{eval-rst}}\n.. automodule:: {package.__name__}.{module.name}\n   :members:\n```\n"
        for module in iter_modules(package.__path__)
        if not module.name.startswith("_")
    )


def list_modules(app: Sphinx, docname: str, source: list[str]) -> None:
    """Replace each line ``% modules of PACKAGE`` by a section for each of its modules."""
    source[0] = MODULES_OF.sub(_sections, source[0])


def escape_signs(
    app: Sphinx, what: str, name: str, obj: object, options: object, lines: list[str]
) -> None:
    """Keep a docstring's mathematical signs from being read as reStructuredText."""
    in_example = False
    for i, line in enumerate(lines):
        in_example = line.lstrip().startswith(">>>") or (in_example and bool(line.strip()))
        if not in_example and not line.lstrip().startswith("*"):
            lines[i] = SIGN.sub(lambda match: match[1] or "\\" + match[2], line)


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the extension."""
    app.setup_extension("sphinx.ext.autodoc")
    app.setup_extension("sphinx.ext.napoleon")
    app.connect("source-read", list_modules)
    app.connect("autodoc-process-docstring", escape_signs, priority=100)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
