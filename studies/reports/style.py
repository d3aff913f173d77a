"""How every chart looks. Build figures inside ``with chart_style():``, and save them with ``svg_text``.

Text is never read as mathematics, so a name with ``$`` in it stays as typed. Series differ in dash and
marker as well as in colour, so that they can be told apart in greyscale.
"""

import io
import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.text import Text
from matplotlib.ticker import ScalarFormatter

from crankpress.studies.locale import decimal, is_english

INK, GREY, PALE = "#1c2430", "#66707d", "#dfe3e8"
BLUE, ORANGE, GREEN, RED = "#14508c", "#d9730d", "#1b7f5c", "#b3261e"

# Half of an A4 page's width, or all of a phone's, in inches at the size at which text is 9 pt.
HALF_WIDTH = 4.8
FULL_WIDTH = 2 * HALF_WIDTH

_SMALLEST_PT = 6.5
_COLOURS = (BLUE, ORANGE, GREEN, "#8a4fa0", "#3f9bd1", "#7a5230", GREY)
_DASHES = ("-", (0, (5, 2)), (0, (1.2, 1.4)), (0, (6, 1.5, 1.2, 1.5)))
_MARKERS = "os^Dv"
_PARAMETERS: dict[Any, Any] = {
    "text.parse_math": False,
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "font.size": 9,
    "svg.fonttype": "none",
    "axes.prop_cycle": cycler(color=_COLOURS),
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    # A fixed height spares matplotlib from measuring every tick label to place the title.
    "axes.titley": 1.0,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-5, 7),
    "grid.color": PALE,
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.5,
    "lines.markersize": 4,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "hatch.linewidth": 0.5,
} | dict.fromkeys(("text.color", "axes.labelcolor", "xtick.color", "ytick.color"), INK)


@contextmanager
def chart_style() -> Iterator[None]:
    """Our style, whatever the user's own matplotlib settings are. They come back afterwards."""
    with mpl.rc_context(), warnings.catch_warnings():
        mpl.rcdefaults()
        mpl.rcParams.update(_PARAMETERS)
        # The SVG holds text, so the reader's fonts supply what matplotlib's own lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def series_style(index: int, *, marked: bool = True) -> dict[str, Any]:
    """Colour, dash and marker of a chart's line number ``index``."""
    return {
        "color": _COLOURS[index % len(_COLOURS)],
        "linestyle": _DASHES[index % len(_DASHES)],
        "marker": _MARKERS[index % len(_MARKERS)] if marked else "",
    }


def panels(
    title: str,
    heights: tuple[float, ...] = (2.6,),
    *,
    width: float = HALF_WIDTH,
    left: float = 0.75,
    right: float = 0.15,
    below: float = 0.0,
) -> tuple[Figure, list[Axes]]:
    """A figure of axes one above the other, which share x. Sizes are in inches; ``below`` is a legend's room.

    Fixed margins are used because a layout engine draws each figure twice.
    """
    above, gap, bottom = 0.42, 0.15, 0.5 + below
    height = above + sum(heights) + gap * (len(heights) - 1) + bottom
    figure = Figure(figsize=(width, height))
    figure.set_label(title)
    figure.text(0.05 / width, 1 - 0.05 / height, title, va="top", size=10, weight="bold")
    every: list[Axes] = []
    top = height - above
    for each in heights:
        box = (left / width, (top - each) / height, (width - left - right) / width, each / height)
        every.append(figure.add_axes(box, sharex=every[0] if every else None))
        top -= each + gap
        every[-1].locator_params(nbins=6, axis="x")
        every[-1].locator_params(nbins=max(4, round(2 * each)), axis="y")
    for axes in every[:-1]:
        axes.tick_params(labelbottom=False)
    return figure, every


def level(axes: Axes, value: float, label: str, colour: str = INK) -> None:
    """A dashed line across the axes, named in the right margin."""
    axes.axhline(value, color=colour, linewidth=0.9, linestyle="--")
    axes.text(1.01, value, label, transform=axes.get_yaxis_transform(), va="center", size=8.5, color=colour)


def legend_room(entries: int, columns: int = 2) -> float:
    """The ``below`` of ``panels`` that ``legend_below`` needs."""
    return 0.05 + 0.165 * math.ceil(entries / columns)


def legend_below(figure: Figure, columns: int = 2) -> None:
    figure.legend(
        loc="lower left",
        ncols=columns,
        borderaxespad=0.1,
        labelspacing=0.3,
        columnspacing=1.0,
        handlelength=2.6,
        handletextpad=0.5,
    )


class _Ticks(ScalarFormatter):
    def __call__(self, x: float, pos: int | None = None) -> str:
        return decimal(super().__call__(x, pos))


def _use_decimal_sign(figure: Figure) -> None:
    for axes in (each for own in figure.axes for each in (own, *own.child_axes)):
        for axis in (axes.xaxis, axes.yaxis):
            if type(axis.get_major_formatter()) is ScalarFormatter:
                axis.set_major_formatter(_Ticks())


def _fit_texts(figure: Figure) -> None:
    """The margins are made for English. A longer title, label or legend is set smaller."""
    renderer, whole = RendererAgg(1, 1, figure.dpi), figure.bbox.width - 0.15 * figure.dpi

    def fit(texts: Sequence[Text], artist: Any, side: str, room: float) -> None:
        while getattr(artist.get_window_extent(renderer), side) > room:
            if (size := float(texts[0].get_fontsize()) - 0.5) < _SMALLEST_PT:
                return
            for text in texts:
                text.set_fontsize(size)

    for title in figure.texts:
        fit([title], title, "width", whole)
    for legend in figure.legends:
        fit(legend.get_texts(), legend, "width", whole)
    for axes in figure.axes:
        box, across, up = axes.bbox, axes.xaxis.label, axes.yaxis.label
        fit([across], across, "width", 2 * (whole - box.x0) - box.width)
        fit([up], up, "height", box.height + 0.1 * figure.dpi)


def svg_text(figure: Figure, name: str) -> str:
    """A figure as an SVG file's text, the same each time. ``name`` keeps its ids apart from other charts'."""
    text = io.StringIO()
    with chart_style(), mpl.rc_context({"svg.hashsalt": name}):
        if not is_english():
            _use_decimal_sign(figure)
            _fit_texts(figure)
        figure.savefig(text, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    return text.getvalue()
