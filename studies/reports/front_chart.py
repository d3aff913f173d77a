"""A front's chart: two of its objectives, with the points that the table of prices names."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from crankpress.model.basics.units import Array
from crankpress.studies.locale import _
from crankpress.studies.reports import style, words
from crankpress.studies.results.front_types import FrontData, ObjectiveData

# As shares of the figure: labels that are nearer than this in both directions would overlap.
_LABEL_ROOM = (0.13, 0.05)


def front_chart(
    data: FrontData, across: ObjectiveData, up: ObjectiveData, labels: dict[int, str]
) -> tuple[Figure, list[tuple[int, float, float]]]:
    """The figure, and where each point lies: its index, and its % from the left and from the top."""
    values = np.array(
        [[point["objectives"][each["name"]] for each in (across, up)] for point in data["front"]]
    )
    title = _("Each dot is a design that passes every check")
    figure, (axes,) = style.panels(title, (2.0,), left=0.8)
    if len(data["objectives"]) == 2:
        # What can be had for so much of the first objective.
        steps = "steps-post" if across["sense"] == "min" else "steps-pre"
        axes.plot(*values[np.argsort(values[:, 0])].T, drawstyle=steps, color=style.GREY, linewidth=0.7)
    axes.plot(*values.T, "o", color=style.BLUE, markersize=3.5)
    ring: dict[str, Any] = {"color": style.ORANGE, "markerfacecolor": "none", "markeredgewidth": 1.5}
    axes.plot(*values[list(labels)].T, "o", markersize=8, **ring)
    axes.margins(0.08)
    axes.locator_params(axis="x", nbins=5)
    axes.locator_params(axis="y", nbins=6)
    axes.set(xlabel=_axis_label(across), ylabel=_axis_label(up))
    axes.autoscale_view()
    shares = (axes.transData - figure.transFigure).transform(values)
    _label(axes, labels, values, shares, rises=across["sense"] != up["sense"])
    return figure, [
        (index, round(100 * x, 2), round(100 * (1 - y), 2)) for index, (x, y) in enumerate(shares.tolist())
    ]


def _label(axes: Axes, labels: dict[int, str], values: Array, shares: Array, *, rises: bool) -> None:
    """Beside the front, on whichever side has room. A label for which neither has is left out."""
    placed: dict[bool, list[Array]] = {True: [], False: []}
    for index, text in labels.items():
        place = shares[index]
        sides = [side for side, fits in ((True, place[0] < 0.82), (False, place[0] > 0.28)) if fits]
        free = [
            side for side in sides if all((abs(place - each) > _LABEL_ROOM).any() for each in placed[side])
        ]
        if not free:
            continue
        is_right = free[0]
        is_below = is_right == rises
        placed[is_right].append(place)
        axes.annotate(
            text,
            values[index],
            xytext=(6 if is_right else -6, -5 if is_below else 4),
            textcoords="offset points",
            ha="left" if is_right else "right",
            va="top" if is_below else "bottom",
            size=8.5,
            weight="bold",
        )


def _axis_label(objective: ObjectiveData) -> str:
    """Without symbols, which a chart cannot set as subscripts."""
    return words.with_unit(objective["title"].partition(" P_")[0], objective["unit"])
