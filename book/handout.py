"""Write the chapters without their solutions, to hand out to a class. The build makes them."""

import argparse
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILT = ROOT / "_build/html/handouts"


def build() -> int:
    """Bring the book up to date, and return the exit status."""
    program = "from jupyter_book.cli.main import main; main()"
    arguments = ["build", ROOT, "--warningiserror", "--nitpick"]
    return subprocess.run([sys.executable, "-c", program, *arguments]).returncode


def main(argv: list[str] | None = None) -> None:
    """Write the notebooks, but never over one that differs: it may hold somebody's work."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where to write them; it is made if need be")
    folder = parser.parse_args(argv).folder
    if build():
        sys.exit("The book did not build, so no handout was written.")
    contents = {folder / path.name: path.read_bytes() for path in sorted(BUILT.glob("*.ipynb"))}
    for path, content in contents.items():
        if path.exists() and path.read_bytes() != content:
            parser.error(f"{path} exists and differs; move it, or choose another folder")
    folder.mkdir(parents=True, exist_ok=True)
    for path, content in contents.items():
        path.write_bytes(content)
    print(f"Wrote {len(contents)} notebooks to {folder}")


if __name__ == "__main__":
    main()
