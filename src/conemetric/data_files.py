"""Where the data files are: ours in ``data/``, and luxpy's where pip put them."""

from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


def data_path(filename: str) -> Path:
    """Return the path of a file of ``data/``.

    Examples
    --------
    >>> data_path("macadam1942.csv").exists()
    True
    """
    package = Path(__file__).resolve().parent
    folder = package / "data"
    return (folder if folder.is_dir() else package.parents[1] / "data") / filename


def read_table(name: str) -> "pd.DataFrame":
    """Read the published table ``data/<name>.csv``, in the units that it is printed in.

    Examples
    --------
    >>> read_table("macadam1942").shape
    (25, 5)
    """
    import pandas as pd

    return pd.read_csv(data_path(f"{name}.csv"))


def luxpy_path(filename: str) -> Path:
    """Return the path of a file in the installed luxpy's folder, without importing luxpy.

    Raises
    ------
    ModuleNotFoundError
        If luxpy is not installed.
    FileNotFoundError
        If the installed version has no such file.

    Examples
    --------
    >>> luxpy_path("data/rfls/Munsell1269.dat").name
    'Munsell1269.dat'
    """
    remedy = "install conemetric's `luxpy` extra, or run: pip install luxpy==1.12.5"
    spec = find_spec("luxpy")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(
            f"{Path(filename).name} comes with luxpy, which is not installed; {remedy}",
            name="luxpy",
        )
    path = Path(spec.origin).parent / filename
    if not path.is_file():
        raise FileNotFoundError(f"the installed luxpy has no {filename}; {remedy}")
    return path
