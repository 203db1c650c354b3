"""The kernel that runs the book's notebooks: IPython's, deaf to the settings of this machine."""

import os
import sys

os.environ["MPLBACKEND"] = "module://matplotlib_inline.backend_inline"

import matplotlib
from ipykernel.kernelapp import IPKernelApp
from matplotlib.backend_bases import FigureCanvasBase

_opened: set[str] = set()
_print_figure = FigureCanvasBase.print_figure


def note_opened_files(event: str, arguments: tuple) -> None:
    """Listen to Python's audit events."""
    if event == "open":
        _opened.add(str(arguments[0]))


def has_read(package: str) -> bool:
    """Say whether the notebook has read any of a package's files, as code or as data."""
    return any(f"{os.sep}{package}{os.sep}" in path for path in _opened)


def print_with_panel_count(canvas: FigureCanvasBase, *arguments: object, **options: object) -> None:
    """Note in a PNG how many labeled panels stand side by side. The page lays it out by that."""
    if options.get("format") == "png":
        places = [ax.get_subplotspec() for ax in canvas.figure.axes if ax.axison]
        columns = {place.colspan.start for place in places if place}
        options.setdefault("metadata", {"Columns": str(len(columns))})
    _print_figure(canvas, *arguments, **options)


class BookKernel(IPKernelApp):
    """A kernel that reads no configuration, not even the system's, and runs no startup file."""

    def load_config_file(self, *arguments: object, **options: object) -> None:
        """Read nothing."""

    def init_code(self) -> None:
        """Run nothing, and let the build ask which packages a notebook needs."""
        self.shell.has_read = has_read
        sys.addaudithook(note_opened_files)


if __name__ == "__main__":
    matplotlib.rcdefaults()  # a matplotlibrc in the notebook's folder outranks every variable
    FigureCanvasBase.print_figure = print_with_panel_count
    BookKernel.launch_instance()
