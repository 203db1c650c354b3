"""The kernel that runs the book's notebooks: IPython's, deaf to the settings of this machine."""

import os
import sys

os.environ["MPLBACKEND"] = "module://matplotlib_inline.backend_inline"

import matplotlib
from ipykernel.kernelapp import IPKernelApp
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure

_opened: set[str] = set()
_print_figure = FigureCanvasBase.print_figure


def note_opened_files(event: str, arguments: tuple) -> None:
    """Listen to Python's audit events."""
    if event == "open":
        _opened.add(str(arguments[0]))


def has_read(part: str) -> bool:
    """Say whether the notebook has read a file, as code or as data, with this in its path."""
    return any(part.replace("/", os.sep) in path for path in _opened)


def count_columns(figure: Figure) -> int:
    """Return how many plots stand side by side, or 1 if the edge of a phone would cut one."""
    plots = [
        ax
        for ax in figure.axes
        if ax.axison and ax.get_subplotspec() and ax.get_label() != "<colorbar>"
        if len(ax.get_xticks()) or len(ax.get_yticks())
    ]
    if any(ax.get_position(original=True).width > 0.55 for ax in plots):
        return 1
    return len({ax.get_subplotspec().colspan.start for ax in plots})


def print_with_panel_count(canvas: FigureCanvasBase, *arguments: object, **options: object) -> None:
    """Note in a PNG how many labeled panels stand side by side. The page lays it out by that."""
    if options.get("format") == "png":
        options.setdefault("metadata", {"Columns": str(count_columns(canvas.figure))})
    _print_figure(canvas, *arguments, **options)


class BookKernel(IPKernelApp):
    """A kernel that reads no configuration, not even the system's, and runs no startup file."""

    def load_config_file(self, *arguments: object, **options: object) -> None:
        """Read nothing."""

    def init_code(self) -> None:
        """Run nothing, and let the build ask which packages and tables a notebook needs."""
        self.shell.has_read = has_read
        sys.addaudithook(note_opened_files)


if __name__ == "__main__":
    matplotlib.rcdefaults()  # a matplotlibrc in the notebook's folder outranks every variable
    FigureCanvasBase.print_figure = print_with_panel_count
    BookKernel.launch_instance()
