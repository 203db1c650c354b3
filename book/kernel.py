"""The kernel that runs the book's notebooks: IPython's, deaf to the settings of this machine."""

import os

os.environ["MPLBACKEND"] = "module://matplotlib_inline.backend_inline"

import matplotlib
from ipykernel.kernelapp import IPKernelApp


class BookKernel(IPKernelApp):
    """A kernel that reads no configuration, not even the system's, and runs no startup file."""

    def load_config_file(self, *arguments: object, **options: object) -> None:
        """Read nothing."""

    def init_code(self) -> None:
        """Run nothing."""


if __name__ == "__main__":
    matplotlib.rcdefaults()  # a matplotlibrc in the notebook's folder outranks every variable
    BookKernel.launch_instance()
