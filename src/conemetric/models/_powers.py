"""Powers of large arrays, from two tables and a parabola.

Without AVX-512, NumPy takes powers and logarithms one number at a time, and each costs as much
as twenty multiplications. This needs only arithmetic and look-ups.
"""

from functools import lru_cache

import numpy as np

from conemetric._common import Array

# A float is 2ᵉ m, with e + 1023 above 52 bits that give m, from 1 to 2. The first 12 of those put
# m in one of 4096 cells. So it is 2ᵉ c s, where c is the cell's middle and s is within 2⁻¹³ of 1.
_BITS = 12
_CELLS, _REST = 2**_BITS, 52 - _BITS


@lru_cache(maxsize=32)
def _tables(exponent: float) -> tuple[Array, Array]:
    """Return the power of each 2ᵉ, and of each c."""
    with np.errstate(all="ignore"):
        octaves = np.exp2(exponent * np.arange(-1023, 1025))
    octaves[0] = np.nan  # numbers below 1e-308 have another form
    return octaves, (1 + (np.arange(_CELLS) + 0.5) / _CELLS) ** exponent


def powers(values: Array, *exponents: float) -> list[Array]:
    """Raise positive values to each exponent, to 1 part in 10¹⁰ for exponents from −2 to 5.

    Examples
    --------
    >>> [power.round(8).tolist() for power in powers(np.array([4.0, 100.0]), 0.5, -1)]
    [[2.0, 10.0], [0.25, 0.01]]
    """
    values = np.asarray(values, dtype=float)
    cell = values.view(np.int64) >> _REST
    middle = cell << _REST
    middle |= 1 << _REST - 1
    s = values / middle.view(float)
    octave = np.right_shift(cell, _BITS, out=middle)
    cell &= _CELLS - 1

    results = []
    for p in exponents:
        power = p * (p - 1) / 2 * s  # the parabola that follows sᵖ at s = 1
        power += p * (2 - p)
        power *= s
        power += (p - 1) * (p - 2) / 2
        for table, index in zip(_tables(p), (octave, cell), strict=True):
            power *= table.take(index, mode="clip")
        results.append(power)
    return results
