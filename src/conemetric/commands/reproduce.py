"""``conemetric --out DIR``: write Menke's table and figures, and the ledger."""

import argparse
import sys
from pathlib import Path

from conemetric.files._writing import write_csv

OTHER_COMMANDS = """other commands, each with its own --help:
  conemetric score FILE   score every metric on your own ellipses or pairs of colors
  conemetric refit        fit the parameters of "fisher-refit" or "channels" again

ledger.csv is UTF-8 with a byte-order mark, which Excel needs. pandas skips the
mark; for Python's csv module, open the file with encoding="utf-8-sig".

"python -m conemetric" is the same program."""


def _write_results(folder: Path) -> None:
    import matplotlib.pyplot as plt

    from conemetric.models.registry import load_metric
    from conemetric.plotting.style import style_settings
    from conemetric.reproduction.ledger import all_claims, ledger
    from conemetric.reproduction.menke2026 import show_table1, table1
    from conemetric.reproduction.menke2026_figures import FIGURES

    table = table1()
    write_csv(table, folder / "table1.csv")
    print("Table 1 of Menke (2026). STRESS: computed (published); * marks a cell that differs.\n")
    print(show_table1(table), flush=True)
    write_csv(ledger(all_claims()), folder / "ledger.csv")
    plt.switch_backend("Agg")
    with plt.rc_context(style_settings()):
        for name, draw in FIGURES.items():
            figure = draw(load_metric("fisher"))
            for suffix in ("png", "pdf"):
                figure.savefig(folder / f"{name}.{suffix}", bbox_inches="tight")
            plt.close(figure)
    print(f"\nWrote table1.csv, ledger.csv and three figures to {folder}")


def main(argv: list[str]) -> int:
    """Run the command with the given arguments, and return its exit status."""
    parser = argparse.ArgumentParser(
        prog="conemetric",
        description="Compute Table 1 and Figures 1-3 of Menke (2026) from the published\n"
        "measurements, and check the claims of every paper in the book.",
        epilog=OTHER_COMMANDS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "--out",
        metavar="DIR",
        type=Path,
        required=True,
        help="the folder for table1.csv, ledger.csv and the figures as PNG and PDF; it is made "
        "if need be, and files of those names are replaced",
    )
    folder = parser.parse_args(argv).out
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _write_results(folder)
    except OSError as error:
        print(f"{parser.prog}: cannot write to {folder}: {error}", file=sys.stderr)
        return 1
    return 0
