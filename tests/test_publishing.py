"""The build's own machinery, tried on a one-page book, and the handout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import handout
import launch
import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from sphinx.errors import ConfigError

ROOT = Path(__file__).parents[1]
BINDER = "mybinder.org/v2/gh/example/book/main?urlpath=lab/tree/page.ipynb"


@pytest.fixture
def small_book(tmp_path, monkeypatch):
    monkeypatch.delenv("BOOK_REPOSITORY", raising=False)
    monkeypatch.delenv("BOOK_BRANCH", raising=False)
    shutil.copytree(ROOT / "book", tmp_path / "book", ignore=shutil.ignore_patterns("*.md"))
    shutil.copy(ROOT / "_config.yml", tmp_path)
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: page\n")

    def build(code=None, text="", **environment):
        if code is not None:
            cells = [new_markdown_cell(f"# Page\n\n{text}"), new_code_cell(code)]
            kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
            notebook = new_notebook(cells=cells, metadata={"kernelspec": kernel})
            nbformat.write(notebook, tmp_path / "page.ipynb")
        program = Path(sys.executable).with_name("jupyter-book")
        done = subprocess.run(
            [program, "build", tmp_path, "--warningiserror", "--nitpick"],
            capture_output=True,
            text=True,
            env={**os.environ, **environment},
        )
        if done.returncode:
            raise RuntimeError(done.stdout + done.stderr)
        return (tmp_path / "_build/html/page.html").read_text(encoding="utf-8")

    return build


@pytest.mark.parametrize(
    ("code", "text", "complaint"),
    [
        ("1 / 0", "", "ZeroDivisionError"),
        ("import warnings; warnings.warn('careful')", "", "stderr was found"),
        ("pass", "[gone](gone.md)", "gone"),
        ("pass", "[Nobody](references.bib#nobody)", "no entry 'nobody'"),
    ],
)
def test_a_fault_fails_the_build(small_book, code, text, complaint):
    with pytest.raises(RuntimeError, match=complaint):
        small_book(code, text)


def test_a_change_in_the_library_or_the_data_shows_in_the_next_build(small_book, tmp_path):
    files = [tmp_path / "src/value.py", tmp_path / "data/value.csv"]
    for file in files:
        file.parent.mkdir()
        file.write_text("old")
    assert "old-old" in small_book(
        "print(open('src/value.py').read() + '-' + open('data/value.csv').read())"
    )
    for file, expected in zip(files, ["new-old", "new-new"], strict=True):
        file.write_text("new")
        assert expected in small_book()


def test_the_binder_button_appears_only_with_a_repository(small_book):
    page = small_book("pass")
    assert not any(
        word in page for word in ("mybinder", "launch-buttons", "github.com/executablebooks")
    )
    assert BINDER in small_book(BOOK_REPOSITORY="https://github.com/example/book")


@pytest.mark.parametrize(
    ("remote", "expected"),
    [
        ("https://github.com/example/book.git", "https://github.com/example/book"),
        ("git@github.com:example/book.git", "https://github.com/example/book"),
        ("ssh://git@github.com/example/my.book/", "https://github.com/example/my.book"),
        ("https://name:token@github.com/example/book", "https://github.com/example/book"),
        ("https://github.com.example.org/example/book", None),
        ("../a/folder", None),
    ],
)
def test_the_repository_comes_from_a_github_remote(tmp_path, monkeypatch, remote, expected):
    monkeypatch.delenv("BOOK_REPOSITORY", raising=False)
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    for command in (["init", "-q"], ["remote", "add", "origin", remote]):
        subprocess.run(["git", *command], cwd=tmp_path, check=True)
    assert launch.find_repository(tmp_path) == expected


def test_a_repository_that_is_not_on_github_is_refused(tmp_path, monkeypatch):
    monkeypatch.setenv("BOOK_REPOSITORY", "my book")
    with pytest.raises(ConfigError, match="BOOK_REPOSITORY must have the form"):
        launch.find_repository(tmp_path)


def test_the_handout_has_every_exercise_and_no_solution(tmp_path):
    handout.main([str(tmp_path)])
    for original in handout.NOTEBOOKS.glob("*.ipynb"):
        before, after = (
            p.read_text(encoding="utf-8") for p in (original, tmp_path / original.name)
        )
        for mark in ("{exercise}", '"cell_type": "code"'):
            assert after.count(mark) == before.count(mark) > 0
        assert "{solution}" not in after
        assert "](../book/" not in after


def test_the_handout_does_not_overwrite_somebodys_work(tmp_path):
    mine = tmp_path / "09-fisher-information.ipynb"
    mine.write_text("my answers")
    with pytest.raises(SystemExit, match="2"):
        handout.main([str(tmp_path)])
    assert [path.read_text() for path in tmp_path.iterdir()] == ["my answers"]
