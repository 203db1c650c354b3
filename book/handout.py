"""Write the chapters without their solutions, to hand out to a class."""

import argparse
import re
from pathlib import Path

import nbformat

NOTEBOOKS = Path(__file__).resolve().parents[1] / "notebooks"
SOLUTION = re.compile(r"`{3,}\{solution\}")
LINK_INTO_BOOK = re.compile(r"\[([^][]+)\]\(\.\./book/[^)]+\)")


def without_solutions(path: Path) -> nbformat.NotebookNode:
    """Read a chapter, less its solutions and its links to files that are not handed out."""
    notebook = nbformat.read(path, as_version=4)
    notebook.cells = [cell for cell in notebook.cells if not SOLUTION.match(cell.source)]
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = LINK_INTO_BOOK.sub(r"\1", cell.source)
    return notebook


def main(argv: list[str] | None = None) -> None:
    """Write the notebooks, but never over one that differs: it may hold somebody's work."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where to write them; it is made if need be")
    folder = parser.parse_args(argv).folder
    texts = {
        folder / path.name: nbformat.writes(without_solutions(path))
        for path in sorted(NOTEBOOKS.glob("*.ipynb"))
    }
    for path, text in texts.items():
        if path.exists() and path.read_text(encoding="utf-8") != text:
            parser.error(f"{path} exists and differs; move it, or choose another folder")
    folder.mkdir(parents=True, exist_ok=True)
    for path, text in texts.items():
        path.write_text(text, encoding="utf-8")
    print(f"Wrote {len(texts)} notebooks to {folder}")


if __name__ == "__main__":
    main()
