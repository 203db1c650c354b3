"""Buttons that play a slider's settings in order."""

from dataclasses import replace

from conemetric.plotting.live.fragment import LiveFigure


def with_player(figure: LiveFigure) -> LiveFigure:
    """Give a `slider_figure` the buttons Rewind, Next and Play, which move its last slider.

    Examples
    --------
    >>> from conemetric.plotting.live import Panel, Slider, slider_figure
    >>> def draw(step):
    ...     return [Panel([], xlabel="x", ylabel="y", xlim=(0, step), ylim=(0, 1))]
    >>> with_player(slider_figure(draw, [Slider("Step", [1, 2])], alt="A", caption="", question=""))
    Live figure: A
    """
    if figure.script != "sliders" or figure.data["controls"][-1]["kind"] != "slider":
        raise ValueError("a player needs a slider_figure whose last control is a Slider")
    return replace(figure, uses=("player",))
