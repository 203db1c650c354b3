"""The claims of Smet, Webster & Whitehead (2016), each beside what we compute."""

from functools import partial

import numpy as np

from conemetric.models.smet2016 import PUBLISHED, gray_field, stages
from conemetric.reproduction.claim import Claim
from conemetric.reproduction.smet2016_samples import MunsellSet, munsell_set, rms
from conemetric.reproduction.smet2016_tuning import AS_PRINTED, derive_constants, retuned

_claim = partial(Claim, "Smet et al. (2016)")

_SAMPLES = "From the 99 CIE 2017 samples under Illuminant C; the paper names no light here"
_RENOTATION = "On the renotation with estimated spectra; the paper does not list its samples"


def constant_claims(munsell: MunsellSet) -> list[Claim]:
    """Return the constants of Figure 11 beside those that the paper's rules give here.

    Examples
    --------
    >>> constant_claims(munsell_set())[0].published
    '4985'
    """
    ours = derive_constants(munsell)
    planck = "From a Planckian radiator at 5500 K"
    rows = [
        ("Stage 2, L₀ in cd/m²", "4985", ours.reference[0], planck),
        ("Stage 2, M₀ in cd/m²", "5032", ours.reference[1], planck),
        ("Stage 2, S₀ in cd/m²", "4761", ours.reference[2], planck),
        ("Stage 3, gain for α ≥ 0", "26.1", ours.positive_gains[0], _SAMPLES),
        ("Stage 3, gain for α < 0", "34.0", ours.negative_gains[0], _SAMPLES),
        ("Stage 3, gain for β ≥ 0", "6.76", ours.positive_gains[1], _SAMPLES),
        ("Stage 3, gain for β < 0", "10.9", ours.negative_gains[1], _SAMPLES),
        ("Stage 4, gain for α″", "0.587", ours.recoding_gains[0], _SAMPLES),
        ("Stage 4, gain for β″", "0.952", ours.recoding_gains[1], _SAMPLES),
        ("Stage 5, value scale", "14.0", ours.value_scale, _RENOTATION),
        ("Stage 5, chroma scale", "4.99", ours.chroma_scale, _RENOTATION),
        ("Stage 5, rotation in degrees", "65.8", ours.rotation, _RENOTATION),
    ]
    return [
        _claim(f"Figure 11: {what}", published, float(computed), reason)
        for what, published, computed, reason in rows
    ]


def result_claims(munsell: MunsellSet) -> list[Claim]:
    """Return what the paper says of the model's output.

    Examples
    --------
    >>> result_claims(munsell_set())[-1].verdict
    'cannot be checked'
    """
    field = gray_field()
    errors = rms(stages(munsell.cones, field).munsell - munsell.notation)
    whole, without = (
        np.sum((retuned(munsell, recode=recode) - munsell.notation) ** 2)
        for recode in (True, False)
    )
    ours, printed = (
        constants.offset - stages(field, field, constants).munsell[1:]
        for constants in (PUBLISHED, AS_PRINTED)
    )
    offsets = [
        _claim(
            f"Figure 11: the offset in {axis} that makes a 20% gray neutral",
            published,
            float(ours[i]),
            f"With the sign of Eq. 4b reversed; as printed it gives {printed[i]:.2f}",
        )
        for i, (axis, published) in enumerate([("C cos H", "0.1"), ("C sin H", "1.0")])
    ]
    fits = [
        _claim(f"Section 2E: RMS error in {axis}, about half a unit", "0.5", error, _RENOTATION)
        for axis, error in zip(["V", "C cos H", "C sin H"], errors.tolist(), strict=True)
    ]
    stage4 = _claim(
        "Section 2D: squared error with Stage 4, as a fraction of that without it",
        "0.5",
        float(whole / without),
        "The published figure is an upper bound. Both models are tuned afresh, on the renotation",
    )
    unchecked = {
        "Figure 11: the cone contrast 0.252 and feedback −0.4": (
            "They were adjusted to the Munsell data by a procedure that is not given"
        ),
        "Section 2D: Stage 4 increases the AIC score": (
            "No value is given. By the usual definition, where lower is better, it falls"
        ),
        "Section 2E: the model shows the Hunt and Abney effects": (
            "No size is given. Chapter 7 finds both, and sets the hue shifts beside Munsell's"
        ),
    }
    return [*offsets, *fits, stage4, *(_claim(c, None, None, why) for c, why in unchecked.items())]


def claims() -> list[Claim]:
    """Compute the paper's claims, for the ledger.

    Examples
    --------
    >>> claims()[0].verdict
    'reproduced'
    """
    munsell = munsell_set()
    return constant_claims(munsell) + result_claims(munsell)
