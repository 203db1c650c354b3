"""What every command shows on the terminal: progress, warnings, and a fault in one line."""

import sys
import threading
import warnings
from collections.abc import Callable, Collection, Iterator
from typing import TypeVar

from tqdm import tqdm

T = TypeVar("T")
#: In seconds. Anything quicker shows no bar.
_DELAY = 2.0


def in_steps(steps: Collection[T], doing: str) -> Iterator[T]:
    """Yield the steps under a progress bar, whose clock runs on within a long one."""
    form = "{desc}: {bar} {n} of {total} [{elapsed}]"
    style = {"leave": False, "disable": None, "miniters": 0, "bar_format": form}
    with tqdm(total=len(steps), desc=doing, delay=_DELAY, **style) as bar:
        done = threading.Event()

        def tick() -> None:
            while not done.wait(0.5):
                bar.update(0)

        threading.Thread(target=tick, daemon=True).start()
        try:
            for step in steps:
                yield step
                bar.update()
        finally:
            done.set()


def report(command: str, message: object) -> None:
    """Print a message on one line of the error stream."""
    print(f"conemetric {command}:", *str(message).splitlines(), file=sys.stderr)


def reporting(command: str, work: Callable[[], int | None], failure: int = 1) -> int:
    """Do a command's work, report its fault or else its warnings, and return the exit status."""
    try:
        with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
            status = work()
    except OSError as error:
        report(command, f"{error.filename}: {error.strerror}" if error.filename else error)
        return failure
    except (ValueError, ImportError) as error:
        report(command, error)
        return failure
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        report(command, f"warning: {message}")
    return status or 0
