"""A sign of life on the terminal while a command works through slow steps."""

import threading
from collections.abc import Collection, Iterator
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
