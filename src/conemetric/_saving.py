"""Save a file whole or not at all."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a temporary path with the same suffix, and move it to ``path`` once it is written.

    On any error or on Ctrl-C, a file already at ``path`` stays and no partial file is left.
    """
    given = Path(path)
    if given.exists() and not (given.is_file() or given.is_dir()):
        # A pipe or a device, such as /dev/stdout, cannot be replaced.
        yield given
        return
    target = given.resolve()
    temporary = target.with_name(f".{uuid.uuid4().hex}{given.suffix}")
    try:
        yield temporary
        with temporary.open("r+b") as file:
            os.fsync(file.fileno())
        if target.is_file():
            shutil.copymode(target, temporary)
        os.replace(temporary, target)
    except OSError as error:
        if error.filename not in (None, temporary, os.fspath(temporary)):
            raise
        raise OSError(error.errno, error.strerror or str(error), os.fspath(path)) from None
    finally:
        if temporary.exists():
            temporary.unlink()
