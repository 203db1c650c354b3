"""What the notebooks must keep to, so that they read in JupyterLab as they do in the book."""

import ast
import re
import symtable
from pathlib import Path

import nbformat
import pytest

NOTEBOOKS = sorted((Path(__file__).parents[1] / "notebooks").glob("*.ipynb"))
every_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def is_folded(cell):
    return "hide-input" in cell.metadata.get("tags", [])


def names_read(expression):
    names = [node for node in ast.walk(ast.parse(expression)) if isinstance(node, ast.Name)]
    return {n.id for n in names} - {n.id for n in names if isinstance(n.ctx, ast.Store)}


def names_bound(code):
    # Python 3.12 lists a comprehension's own variables among those of the module.
    tree = ast.parse(code)
    for node in ast.walk(tree):
        if isinstance(node, ast.comprehension):
            node.target = ast.Name("_", ast.Store())
    symbols = symtable.symtable(ast.unparse(tree), "cell", "exec").get_symbols()
    return {symbol.get_name() for symbol in symbols if symbol.is_assigned()}


@every_notebook
def test_no_later_cell_rebinds_a_name_that_the_prose_shows(path):
    """On Run All, JupyterLab evaluates the numbers in the prose after the last code cell."""
    shown, rebound = set(), set()
    for cell in nbformat.read(path, as_version=4).cells:
        if cell.cell_type == "code":
            rebound |= shown & names_bound(cell.source)
        else:
            for expression in re.findall(r"\{eval\}`([^`]+)`", cell.source):
                shown |= names_read(expression)
    assert not rebound


@every_notebook
def test_the_markup_is_what_jupyterlab_can_show(path):
    text = "\n".join(cell.source for cell in nbformat.read(path, as_version=4).cells)
    assert not re.findall(r"\{(?:cite|numref|ref|doc|eq|glue)[\w:]*\}`", text)


@every_notebook
def test_drawing_code_is_folded(path):
    for cell in nbformat.read(path, as_version=4).cells:
        if "plt.show()" in cell.source and cell.cell_type == "code":
            assert "hide-input" in cell.metadata.tags
            assert cell.metadata.jupyter.source_hidden


@every_notebook
def test_visible_code_fits_the_column(path):
    cells = nbformat.read(path, as_version=4).cells
    shown = [cell for cell in cells if cell.cell_type == "code" and not is_folded(cell)]
    assert [line for cell in shown for line in cell.source.splitlines() if len(line) > 76] == []


@every_notebook
def test_visible_code_is_a_few_lines_with_no_assertion(path):
    cells = nbformat.read(path, as_version=4).cells
    shown = [cell for cell in cells if cell.cell_type == "code" and not is_folded(cell)]
    assert [cell.id for cell in shown if re.search(r"\bassert", cell.source)] == []
    assert [cell.id for cell in shown if len(cell.source.splitlines()) > 24] == []
