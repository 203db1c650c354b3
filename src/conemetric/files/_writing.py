"""CSV files that a spreadsheet shows as they were written."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

from conemetric._saving import replacing

if TYPE_CHECKING:
    import pandas as pd

#: Text that a spreadsheet would take for a formula, or for a date or a time, such as 1-3 or 2:1.
_NOT_TEXT = re.compile(r"[=@\t\r]|[+-](?![\d.]+(?:e[+-]?\d+)?$)|\d+(?:[-/:]\d+){1,2}$", re.I)


def _as_text(cell: object) -> object:
    # A no-break space keeps such a cell text, and unlike an apostrophe it does not show.
    return f"\u00a0{cell}" if isinstance(cell, str) and _NOT_TEXT.match(cell) else cell


def write_csv(table: "pd.DataFrame", path: Path) -> None:
    """Write a table as UTF-8. Beyond ASCII, Excel needs a byte-order mark to know that."""
    text = table.map(_as_text).to_csv(index=False)
    with replacing(path) as temporary:
        temporary.write_bytes(text.encode("ascii" if text.isascii() else "utf-8-sig"))
