"""The build's own machinery, tried on a one-page book."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import launch
import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from sphinx.errors import ConfigError

pytestmark = pytest.mark.book

ROOT = Path(__file__).parents[1]
BINDER = "mybinder.org/v2/gh/example/book/main?urlpath=lab/tree/notebooks/01-page.ipynb"
COLAB = "colab.research.google.com/github/example/book/blob/built-notebooks/01-page.ipynb"
DRAW = "import matplotlib.pyplot as plt\nplt.plot([1, 3, 2])\nprint(1 / 3)\nplt.show()"


@pytest.fixture
def small_book(tmp_path, monkeypatch):
    for name in ("BOOK_REPOSITORY", "BOOK_BRANCH", "BOOK_URL"):
        monkeypatch.delenv(name, raising=False)
    pages = shutil.ignore_patterns("*.md", "*.ipynb")
    shutil.copytree(ROOT / "book", tmp_path / "book", ignore=pages)
    for name in ("_config.yml", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: notebooks/01-page\n")
    (tmp_path / "notebooks").mkdir()

    def build(code=None, text="", caption="", **environment):
        if code is not None:
            cells = [new_markdown_cell(f"# Page\n\n{text}"), new_code_cell(code, id="code")]
            if caption:
                cells[-1].metadata.mystnb = {"image": {"alt": "A line."}}
                cells.append(new_markdown_cell(f"**Figure.** {caption}"))
            kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
            notebook = new_notebook(cells=cells, metadata={"kernelspec": kernel})
            nbformat.write(notebook, tmp_path / "notebooks/01-page.ipynb")
        program = Path(sys.executable).with_name("jupyter-book")
        done = subprocess.run(
            [program, "build", tmp_path, "--warningiserror", "--nitpick", "--keep-going"],
            capture_output=True,
            text=True,
            env={**os.environ, **environment},
        )
        if done.returncode:
            raise RuntimeError(done.stdout + done.stderr)
        return (tmp_path / "_build/html/notebooks/01-page.html").read_text(encoding="utf-8")

    return build


NO_FIGURE = "has a caption but no figure"


@pytest.mark.parametrize(
    ("code", "text", "complaints"),
    [
        ("1 / 0", "", ["ZeroDivisionError"]),
        (
            "import warnings; warnings.warn('careful'); print('a number, in place of a picture')",
            "",
            ["stderr was found", NO_FIGURE],
        ),
        (
            "pass",
            "[gone](gone.md) [Nobody](references.bib#nobody)",
            ["gone.md", "no entry 'nobody'", NO_FIGURE],
        ),
    ],
    ids=["an error", "output", "links"],
)
def test_each_fault_is_named_and_fails_the_build(small_book, code, text, complaints):
    with pytest.raises(RuntimeError) as failure:
        small_book(code, text, caption="A line.")
    assert [complaint for complaint in complaints if complaint not in str(failure.value)] == []


def test_a_change_in_the_library_or_the_data_shows_in_the_next_build(small_book, tmp_path):
    files = [tmp_path / "src/value.py", tmp_path / "data/value.csv"]
    for file in files:
        file.parent.mkdir()
        file.write_text("old")
    assert "old-old" in small_book(
        "print(open('../src/value.py').read() + '-' + open('../data/value.csv').read())"
    )
    for file, expected in zip(files, ["new-old", "new-new"], strict=True):
        file.write_text("new")
        assert expected in small_book()


def test_the_book_is_the_same_whatever_the_readers_settings(small_book, tmp_path):
    def result(**environment):
        shutil.rmtree(tmp_path / "_build", ignore_errors=True)
        page = small_book(DRAW, caption="A line.", **environment)
        (picture,) = tmp_path.glob("_build/html/_images/*")
        return page, picture.read_bytes()

    expected, home = result(), tmp_path / ".home"
    settings = {
        "../notebooks/matplotlibrc": "backend: pdf\nlines.linewidth: 9",
        ".config/matplotlib/matplotlibrc": "axes.facecolor: red",
        ".ipython/profile_default/startup/mine.py": "print = len",
        ".ipython/profile_default/ipython_config.py": "c.InlineBackend.figure_formats = ['svg']",
        ".jupyter/jupyter_config.py": "c.NotebookClient.kernel_name = 'mine'",
        ".local/share/jupyter/kernels/python3/kernel.json": '{"argv": ["no-such-python"]}',
    }
    home.mkdir()
    for name, text in settings.items():
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_text(text)
    variables = {
        "HOME": home,
        "MPLBACKEND": "Agg",
        "MATPLOTLIBRC": home / ".config/matplotlib",
        "IPYTHONDIR": home / ".ipython",
        "JUPYTER_PATH": home / ".local/share/jupyter",
        "PYTHONSTARTUP": home / ".ipython/profile_default/startup/mine.py",
    }
    assert result(**{name: str(value) for name, value in variables.items()}) == expected


def test_the_buttons_and_the_install_cell_name_a_repository_only_if_it_is_known(
    small_book, tmp_path
):
    def download():
        return nbformat.read(tmp_path / "_build/html/_sources/notebooks/01-page.ipynb", 4).cells

    page = small_book("pass")
    for word in ("mybinder", "colab.research", "launch-buttons", "github.com/executablebooks"):
        assert word not in page
    assert "subprocess" not in download()[1].source
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("importlib.util.find_spec", lambda name: None)
        with pytest.raises(ModuleNotFoundError, match='%pip install "path/to/the/repository"'):
            exec(download()[1].source, {})

    page = small_book(BOOK_REPOSITORY="https://github.com/example/book")
    assert BINDER in page
    assert COLAB in page
    assert "(https://example.github.io/book/)" in download()[0].source
    assert '"conemetric": "git+https://github.com/example/book"' in download()[1].source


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


def test_a_repository_that_is_no_address_is_refused(tmp_path, monkeypatch):
    monkeypatch.setenv("BOOK_REPOSITORY", "my book")
    with pytest.raises(ConfigError, match="BOOK_REPOSITORY must have the form"):
        launch.find_repository(tmp_path)
