"""The one style of the book's figures."""

from typing import Any

from conemetric._colour import colour

#: Measurements are solid blue and predictions dashed red, in every figure that has both.
OBSERVED: dict[str, Any] = {"color": "#1450b4", "linestyle": "-"}
PREDICTED: dict[str, Any] = {"color": "#d42020", "linestyle": (0, (3, 1.6))}
#: For reference lines that are not data.
GUIDE: dict[str, Any] = {"color": "0.55", "linestyle": "-", "linewidth": 0.7}

#: Series differ in dash as well as in hue. The hues are Okabe and Ito's, for color-blind readers,
#: with a darker pink and an added gray. Any two are 10 ΔE₀₀ apart for each kind of dichromat.
COLORS = ("#0072b2", "#d55e00", "#009e73", "#000000", "#b878a0", "#e69f00", "#56b4e9", "#555555")
DASHES = (
    "-",
    "--",
    "-.",
    ":",
    (0, (7, 1.5)),
    (0, (4, 1.2, 1, 1.2, 1, 1.2)),
    (0, (2, 1)),
    (0, (7, 1.2, 2, 1.2)),
)
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")
#: The three cone classes, and anything else that comes as a long, a middle and a short one.
CONES: dict[str, dict[str, Any]] = {
    "L": {"color": COLORS[1], "linestyle": "-"},
    "M": {"color": COLORS[2], "linestyle": "--"},
    "S": {"color": COLORS[0], "linestyle": "-."},
}
#: The width of the book's text column, in inches. A wider figure would shrink its own labels.
WIDTH = 7.5


def style_settings() -> dict[Any, Any]:
    """Return the style as Matplotlib settings, for ``matplotlib.rc_context``.

    Examples
    --------
    >>> style_settings()["figure.facecolor"]
    'white'
    """
    from cycler import cycler

    return {
        # `fill` cycles too, so give it a linestyle: dashes with lw=0 stop Matplotlib 3.10.0.
        "axes.prop_cycle": cycler(color=COLORS) + cycler(linestyle=DASHES),
        "axes.spines.right": False,
        "axes.spines.top": False,
        "axes.titlesize": 10,
        "figure.constrained_layout.hspace": 0.05,  # keeps an axis label off the title below it
        "figure.constrained_layout.use": True,
        "figure.dpi": 100,
        "figure.facecolor": "white",
        "figure.figsize": (WIDTH, 3.4),
        "font.size": 10,
        "legend.fontsize": 9,
        "legend.frameon": False,
        "legend.handlelength": 2.6,
        "lines.linewidth": 1.6,
        "pdf.fonttype": 42,
        "savefig.dpi": 200,
        "xtick.labelsize": 9,
        "ytick.labelsize": 9,
    }


def use_style() -> None:
    """Set up a notebook: the book's plot style, sharp figures and short array printing.

    Examples
    --------
    >>> import matplotlib, numpy as np
    >>> with matplotlib.rc_context(), np.printoptions():
    ...     use_style()
    ...     print(np.array([1 / 3]))
    [0.3333]
    """
    import matplotlib.pyplot as plt
    import numpy as np

    # A notebook's own `import colour` would reset the print options, unless it is loaded already.
    colour.MSDS_CMFS  # noqa: B018
    np.set_printoptions(precision=4, suppress=True, legacy=False)
    if "inline" in plt.get_backend():
        from matplotlib_inline.backend_inline import set_matplotlib_formats

        # Starting the inline backend resets the figure settings, so start it before setting them.
        plt.close(plt.figure())
        set_matplotlib_formats("retina")
    plt.rcParams.update(style_settings())
