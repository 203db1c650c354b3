"""The files in binder/, installed on top of what Binder brings: `make binder-test`."""

import json

import pytest
from built_site import CHAPTERS, ROOT
from environments import execute, new_environment, run
from jupyter_lab import follow_each_kind_of_link, running_lab

pytestmark = pytest.mark.installs
#: As in repo2docker's base environment. A newer JupyterLab breaks this Notebook.
BASE = ("jupyterlab==4.4.*", "notebook==7.4.*")


def versions(python):
    listing = json.loads(run(python, "-m", "pip", "list", "--format=json"))
    return {package["name"].lower(): package["version"] for package in listing}


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    folder = tmp_path_factory.mktemp("binder")
    python = new_environment(folder, *BASE)
    run(python, "-m", "pip", "install", "--quiet", "-r", "binder/requirements.txt", cwd=ROOT)
    run("env", f"NB_PYTHON_PREFIX={folder}", "binder/postBuild", cwd=ROOT)
    return python


def test_binder_keeps_its_own_jupyter_and_gets_none_of_the_books_tools(python):
    installed = versions(python)
    assert (installed["jupyterlab"][:4], installed["notebook"][:4]) == ("4.4.", "7.4.")
    assert not {"jupyter-book", "mypy", "playwright", "pytest", "ruff", "sphinx"} & {*installed}
    run(python, "-m", "pip", "check")


def test_its_start_script_runs_the_server_with_one_thread():
    assert run(ROOT / "binder/start", "printenv", "OPENBLAS_NUM_THREADS") == "1\n"


def test_its_jupyterlab_follows_each_kind_of_link(python, browser, tmp_path):
    with running_lab(python, [], tmp_path) as lab:
        # This version may miss a place in a notebook that it has not yet laid out.
        follow_each_kind_of_link(browser, lab, clicks=2)


@pytest.mark.parametrize("page", CHAPTERS)
def test_a_chapter_runs_and_draws_its_figures(python, page, tmp_path):
    notebook = execute(python, ROOT / f"{page}.ipynb", tmp_path / "result.ipynb")
    for cell in notebook.cells:
        if "image" in cell.metadata.get("mystnb", {}):
            assert any("image/png" in out.get("data", {}) for out in cell.outputs), cell.id
