"""The one loop over many pairs of colors."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from conemetric._common import Array

#: How long a run lasts, in seconds, before it shows a progress bar.
PROGRESS_DELAY = 3.0


def in_blocks(
    measure: Callable[[Sequence[NDArray[Any]]], Array],
    pairs: Sequence[NDArray[Any]],
    size: int,
    fault: Callable[[int], str] | None,
    task: str,
) -> Array:
    """Measure two arrays of one shape (..., 3), in blocks that stay in the processor's cache.

    `measure` gets the six channels of a block. Where it gives no finite value, `fault` says why
    from the pair's flat index, and that is raised. Without `fault` the result is NaN there.
    """
    result, done = np.empty(pairs[0].shape[:-1]), 0
    # The iterator hands out the channels in blocks, whatever the arrays' layout and broadcasting.
    blocks = np.nditer(
        [values[..., axis] for values in pairs for axis in range(3)],
        flags=["external_loop", "buffered", "zerosize_ok"],
        order="C",
        buffersize=size,
    )
    bar = tqdm(
        desc=task, total=result.size, unit="pair", leave=False, mininterval=1, delay=PROGRESS_DELAY
    )
    with np.errstate(all="ignore"), bar:
        for channels in blocks:
            block = result.reshape(-1)[done : done + len(channels[0])]
            block[:] = measure(channels)
            if not (finite := np.isfinite(block)).all():
                if fault:
                    raise ValueError(fault(done + int(np.argmin(finite))))
                block[~finite] = np.nan
            if (done := done + len(block)) < result.size:  # or a slow import would flash a bar
                bar.update(len(block))
    return result[()]
