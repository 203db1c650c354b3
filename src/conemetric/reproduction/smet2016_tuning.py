"""Smet's constants derived again, and the model with one part at a time taken out."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from conemetric._common import Array
from conemetric.models.smet2016 import (
    OPPONENT,
    PUBLISHED,
    XYZ_TO_CONES,
    Constants,
    gray_field,
    stages,
)
from conemetric.models.smet2016_spectra import GRID, at_luminance, fundamentals, surface_cones
from conemetric.reproduction.smet2016_samples import (
    AXES,
    WAVELENGTHS,
    MunsellSet,
    evaluation_samples,
    rms,
)

#: Figure 11 with Eq. 4b as it is printed.
AS_PRINTED = replace(
    PUBLISHED, recoding_gains=(PUBLISHED.recoding_gains[0], -PUBLISHED.recoding_gains[1])
)


def reference_cones() -> Array:
    """Return L₀, M₀, S₀: the cone signals of a 5500 K Planckian radiator at 5000 cd/m².

    Examples
    --------
    >>> reference_cones().round(-2).tolist()
    [5000.0, 5000.0, 4800.0]
    """
    from colour.colorimetry import planck_law

    return at_luminance(planck_law(GRID * 1e-9, 5500), 5000) @ fundamentals()


def split_gains(signals: Array) -> tuple[Array, Array]:
    """Return the gains above and below zero that give each column mean 0 and variance 1.

    Examples
    --------
    >>> [float(gain) for gain in split_gains(np.array([0.5, -0.25]))]
    [2.0, 4.0]
    """
    above, below = np.maximum(signals, 0), np.minimum(signals, 0)
    ratio = -above.mean(axis=0) / below.mean(axis=0)
    gain = 1 / (above + ratio * below).std(axis=0)
    return gain, gain * ratio


def fit_scaling(signals: Array, notation: Array) -> tuple[float, complex]:
    """Fit Stage 5's three numbers by least squares.

    Parameters
    ----------
    signals : ndarray, shape (n, 3)
        λ* + 1 and two chromatic signals.
    notation : ndarray, shape (n, 3)
        V, C cos H, C sin H.

    Returns
    -------
    value_scale : float
    turn : complex
        Its modulus is the chroma scale, and its argument the rotation.

    Examples
    --------
    >>> fit_scaling(np.array([[1.0, 1, 0]]), np.array([[5.0, 0, 2]]))
    (5.0, 2j)
    """
    lightness, z, target = signals[:, 0], signals[:, 1:] @ [1, 1j], notation[:, 1:] @ [1, 1j]
    value_scale = lightness @ notation[:, 0] / (lightness @ lightness)
    return float(value_scale), complex(np.vdot(z, target) / np.vdot(z, z))


def derive_constants(munsell: MunsellSet) -> Constants:
    """Derive the constants by the paper's rules, each stage from the derived ones before it.

    Stages 3 and 4 see only the 99 samples, under the conditions of the Munsell comparison.
    Stage 5 is fitted to `munsell`. C_c and C_f, which the paper adjusted, stay as published.

    Examples
    --------
    >>> from conemetric.reproduction.smet2016_samples import munsell_set
    >>> np.round(derive_constants(munsell_set()).positive_gains).tolist()
    [26.0, 7.0]
    """
    cones, field = surface_cones(WAVELENGTHS, evaluation_samples()), gray_field()
    found = replace(PUBLISHED, reference=tuple(reference_cones()))
    above, below = split_gains(stages(cones, field, found).opponent[:, 1:])
    found = replace(found, positive_gains=tuple(above), negative_gains=tuple(below))
    _, alpha, beta = stages(cones, field, found).amplified.T
    found = replace(found, recoding_gains=(1 / np.std(alpha + beta), 1 / np.std(beta - alpha)))

    gray = stages(field, field, found).recoded
    signals = stages(munsell.cones, field, found).recoded - [-1, *gray[1:]]
    value_scale, turn = fit_scaling(signals, munsell.notation)
    offset = -turn * complex(*gray[1:])
    return replace(
        found,
        value_scale=value_scale,
        chroma_scale=abs(turn),
        rotation=float(np.angle(turn, deg=True)),
        offset=(offset.real, offset.imag),
    )


def _compress(cones: Array, constants: Constants = PUBLISHED) -> Array:
    return stages(cones, gray_field(), constants).compressed


def _compress_XYZ(cones: Array) -> Array:
    """Run Stage 2 on the 10° X, Y, Z in place of the cones."""
    to_XYZ = np.linalg.inv(XYZ_TO_CONES).T
    constants = replace(PUBLISHED, reference=tuple(PUBLISHED.reference @ to_XYZ))
    return stages(cones @ to_XYZ, gray_field() @ to_XYZ, constants).compressed


def retuned(
    munsell: MunsellSet,
    *,
    stage2: Callable[[Array], Array] = _compress,
    gains: Literal["split", "single", "none"] = "split",
    recode: bool = True,
    balance: bool = True,
) -> Array:
    """Return the output, shape (n, 3), of a variant of the model that is tuned afresh.

    Its gains come from the 99 samples, and Stage 5's three numbers are fitted to `munsell`.

    Parameters
    ----------
    munsell : MunsellSet
    stage2 : callable
        Turns cone signals into responses that are −1 for no light.
    gains : {"split", "single", "none"}
        Stage 3 has a gain for each sign of each signal, one for each signal, or none.
    recode, balance : bool
        Whether Stage 4 is there, and whether Stage 5 subtracts the gray.

    Examples
    --------
    >>> from conemetric.reproduction.smet2016_samples import munsell_set
    >>> retuned(munsell_set(), recode=False).shape
    (1310, 3)
    """
    samples = surface_cones(WAVELENGTHS, evaluation_samples())
    tuning, n = slice(len(samples)), len(munsell.cones)
    opponent = stage2(np.vstack([samples, gray_field(), munsell.cones])) @ OPPONENT.T
    chromatic = opponent[:, 1:]
    if gains == "split":
        chromatic = chromatic * np.where(chromatic >= 0, *split_gains(chromatic[tuning]))
    elif gains == "single":
        chromatic = chromatic / chromatic[tuning].std(axis=0)
    if recode:
        chromatic = chromatic @ [[1, -1], [1, 1]]
        chromatic = chromatic / chromatic[tuning].std(axis=0)
    gray = chromatic[len(samples)] if balance else 0
    signals = np.column_stack([opponent[:, 0] + 1, chromatic - gray])[-n:]
    value_scale, turn = fit_scaling(signals, munsell.notation)
    z = turn * (signals[:, 1:] @ [1, 1j])
    return np.column_stack([value_scale * signals[:, 0], z.real, z.imag])


def ablations(munsell: MunsellSet) -> dict[str, Array]:
    """Return the outputs of the retuned model, whole and with each part taken out.

    Examples
    --------
    >>> from conemetric.reproduction.smet2016_samples import munsell_set
    >>> list(ablations(munsell_set()))[0]
    'all five stages'
    """
    unadapted = replace(PUBLISHED, feedback=0)
    return {
        "all five stages": retuned(munsell),
        "1: X, Y, Z for cones": retuned(munsell, stage2=_compress_XYZ),
        "2: no compression": retuned(munsell, stage2=lambda cones: cones / gray_field() - 1),
        "2: no adaptation": retuned(munsell, stage2=lambda cones: _compress(cones, unadapted)),
        "3: no gains": retuned(munsell, gains="none"),
        "3: one gain per signal": retuned(munsell, gains="single"),
        "4: no recoding": retuned(munsell, recode=False),
        "5: gray not subtracted": retuned(munsell, balance=False),
    }


def error_table(outputs: dict[str, Array], notation: Array) -> pd.DataFrame:
    """Return the RMS errors in V, a, b of several predictions, and the RMS of their distance.

    Examples
    --------
    >>> error_table({"model": np.array([[5.0, 3, 4]])}, np.array([[5.0, 0, 0]])).distance.item()
    5.0
    """
    table = pd.DataFrame({name: rms(out - notation) for name, out in outputs.items()}, AXES).T
    return table.assign(distance=np.linalg.norm(table, axis=1))


def akaike(residuals: ArrayLike, parameters: int) -> float:
    """Return n ln(RSS/n) + 2k, the AIC of independent Gaussian residuals. Lower is better.

    Examples
    --------
    >>> akaike([1, -1, 1], parameters=2)
    4.0
    """
    return float(np.size(residuals) * np.log(np.mean(np.square(residuals))) + 2 * parameters)
