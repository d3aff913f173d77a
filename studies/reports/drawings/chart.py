"""The drive's plan as a chart of the report."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from crankpress.studies.locale import _
from crankpress.studies.reports import style
from crankpress.studies.reports.drafting import CENTRE_LINE, lines, marks
from crankpress.studies.reports.drawings.pieces import assembled
from crankpress.studies.reports.drawings.plan import extent, plan
from crankpress.studies.reports.drawings.sketch import Area, Sketch
from crankpress.studies.results.design_types import DesignData

# Inches of paper: the tallest drive, the room for the dimensions, and a capital of 8.5 pt.
_TALLEST, _MARGINS, _LETTER = 7.5, 1.5, 0.086
_LOOKS: dict[str, dict[str, Any]] = {
    "OUTLINE": {"width": 0.8},
    "THIN": {"width": 0.45},
    "AXES": {"colour": style.GREY, "width": 0.45, "linestyle": CENTRE_LINE},
    "PHANTOM": {"colour": style.GREEN, "width": 0.6, "linestyle": (0, (12, 2, 2, 2, 2, 2))},
}
_FILLS = {
    "wheel": "#dbe8f6",
    "pinion": "#b9d2ee",
    "flywheel": "#dcefe6",
    "clutch": "#f9e6d2",
    "brake": "#f9e6d2",
    "bushes": "#e8b877",
}


def plan_chart(shown: DesignData, inches: float = style.FULL_WIDTH) -> Figure | None:
    """None where the main shaft is not described, from which all else is placed."""
    if not (pieces := assembled(shown)) or not shown["shaft"]:
        return None
    whole, width = extent(pieces), inches - 0.1
    inch = max(whole.width / (width - _MARGINS), whole.height / _TALLEST, 40)
    sketch = plan(shown, _LETTER * inch)
    box = sketch.bounds().grown(0.6 * sketch.letter)
    inch = max(inch, box.width / width)
    figure, (axes,) = style.panels(
        _("The drive in plan, mm"),
        (box.height / inch,),
        width=inches,
        left=0.05,
        right=0.05,
        below=-0.45,
    )
    axes.set_axis_off()
    axes.set(xlim=[box.middle[0] + side * width * inch / 2 for side in (-1, 1)], ylim=(box.bottom, box.top))
    _draw(axes, sketch)
    return figure


def _draw(axes: Axes, sketch: Sketch) -> None:
    for area in sketch.areas:
        _fill(axes, area)
    arcs = []
    for layer, (x, y), radius, first, last in sketch.arcs:
        turn = np.radians(np.linspace(first, last, round((last - first) / 15) + 1))
        arcs.append((layer, np.column_stack([x + radius * np.cos(turn), y + radius * np.sin(turn)]).tolist()))
    for name, look in _LOOKS.items():
        lines(axes, [path for layer, path in [*sketch.paths, *arcs] if layer == name], **look)
    thin, letter = [], sketch.letter
    for each in sketch.dimensions:
        thin.append(each.ends)
        for point, end in zip((each.start, each.end), each.ends, strict=True):
            past = 1 + 0.5 * letter / math.dist(point, end)
            thin.append(
                (point, (point[0] + past * (end[0] - point[0]), point[1] + past * (end[1] - point[1])))
            )
    lines(axes, thin, style.GREY, 0.45)
    marks(axes, [end for each in sketch.dimensions for end in each.ends], (2, 2, -45), 7, markeredgewidth=1)
    marks(axes, sketch.dots, "o", 2)
    for text in sketch.labels:
        place: dict[str, Any] = {
            "ha": "center",
            "va": "center_baseline",
            "rotation_mode": "anchor",
            "rotation": 90 * text.upright,
        }
        axes.text(*text.at, text.text, size=8.5, **place)


def _fill(axes: Axes, area: Area) -> None:
    path = Path.make_compound_path(*(Path([*loop, loop[0]], closed=True) for loop in area.loops))
    hatch = ("/" if area.angle < 90 else "\\") * min(round(2.4 / area.spacing), 8) if area.spacing else None
    fill = _FILLS.get(area.part.rstrip("_123"), "#eceff3") if area.spacing else style.INK
    look = {"facecolor": fill, "edgecolor": style.GREY, "linewidth": 0, "zorder": 1 if hatch else 3}
    axes.add_artist(PathPatch(path, hatch=hatch, **look))
