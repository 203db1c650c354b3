"""Show the Binder button only where there is a GitHub repository for it to open.

The repository is the environment variable BOOK_REPOSITORY, or else a GitHub remote of the
checkout. BOOK_BRANCH names the branch if it is not main. Left alone, the theme would point the
button at Jupyter Book's own repository.
"""

import os
import re
import subprocess
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError

GITHUB = re.compile(
    r"(?:\w+://)?(?:[^@/]+@)?github\.com(?::\d+)?[:/]([\w.-]+/[\w.-]+?)(?:\.git)?/?"
)


def web_address(remote: str) -> str | None:
    """Return the public address of a GitHub remote, without any user name or token in it."""
    match = GITHUB.fullmatch(remote.strip())
    return f"https://github.com/{match[1]}" if match else None


def find_repository(root: Path) -> str | None:
    """Return the repository from the setting, from origin or from another remote, in that order."""
    if setting := os.environ.get("BOOK_REPOSITORY"):
        if address := web_address(setting):
            return address
        raise ConfigError("BOOK_REPOSITORY must have the form https://github.com/OWNER/NAME")
    try:
        listing = subprocess.run(["git", "remote", "-v"], cwd=root, capture_output=True, text=True)
    except FileNotFoundError:
        return None
    remotes = [line.split()[:2] for line in listing.stdout.splitlines()]
    remotes.sort(key=lambda remote: remote[0] != "origin")
    return next(filter(None, (web_address(remote[-1]) for remote in remotes)), None)


def configure(app: Sphinx, config: Config) -> None:
    """Set the theme's options."""
    repository = find_repository(Path(app.srcdir))
    binder = {"binderhub_url": "https://mybinder.org", "notebook_interface": "jupyterlab"}
    config.html_theme_options.update(
        repository_url=repository or "",
        repository_branch=os.environ.get("BOOK_BRANCH", "main"),
        use_repository_button=bool(repository),
        launch_buttons=binder if repository else {},
    )


def chapters_only(app: Sphinx, page: str, template: str, context: dict, doctree: object) -> None:
    """Drop the button from Markdown pages, which Binder would open as plain text."""
    if context.get("page_source_suffix") != ".ipynb" and "header_buttons" in context:
        buttons = context["header_buttons"]
        buttons[:] = [button for button in buttons if button.get("label") != "launch-buttons"]


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the extension."""
    app.connect("config-inited", configure, priority=100)
    app.connect("html-page-context", chapters_only, priority=900)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
