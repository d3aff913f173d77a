"""The passport curve against slide travel, and the curve of each section and gear against crank angle."""

from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from crankpress.model.basics.units import Real
from crankpress.studies.locale import _
from crankpress.studies.reports import style
from crankpress.studies.reports.curves import (
    curve_labels,
    design_torque_curve,
    passport_curve,
    permissible_curves,
)
from crankpress.studies.reports.words import number
from crankpress.studies.results.run_types import DesignResult, OperationData
from crankpress.studies.results.schema import present, shown_design

# Below this share of the axis, a linear scale would press all the work against the force's axis.
_SHORT_UNDERRUN, _SHALLOW_OPERATION = 0.04, 0.12
_LONGEST_LABEL, _CURVE_STEPS = 22, 8
# The highest that the force's axis goes, over P_н, unless all curves would lie above it.
_HIGHEST = 4.0


def force_by_angle(data: DesignResult) -> Figure:
    shown, force, angle = shown_design(data), data["press"]["force_kn"], data["press"]["nominal_angle_deg"]
    x, curves, labels = present(shown["curves"])["angle_deg"], permissible_curves(shown), curve_labels(shown)
    lows = [np.nanmin(curve) for curve in curves.values() if np.isfinite(curve).any()] or [force]
    top = max(min(1.3 * max(lows), _HIGHEST * force), 2 * force, 1.3 * min(lows))
    figure, axes = _load_chart(data, _("Permissible force against crank angle"), "angle_deg", len(curves) + 1)
    axes.plot(x, design_torque_curve(shown), color="black", linewidth=0.8, label=_("Design torque"), zorder=3)
    for index, (name, curve) in enumerate(curves.items()):
        label = labels[name] + ("" if np.any(curve < top) else " ↑")
        axes.plot(
            x, curve, label=label, linewidth=1.2, markevery=_marks(x, index), **style.series_style(index)
        )
    axes.set(xlabel=_("Crank angle before bottom dead centre, °"), ylim=(0, top))
    _rating_point(axes, angle, f"αн = {number(angle, 3)}°")
    style.legend_below(figure)
    return figure


def force_by_travel(data: DesignResult) -> Figure:
    """The chart for the press's passport."""
    shown, force, underrun = (
        shown_design(data),
        data["press"]["force_kn"],
        data["press"]["nominal_underrun_mm"],
    )
    figure, axes = _load_chart(data, _("Permissible force against slide travel"), "travel_mm", 1)
    passport, operations = passport_curve(data), data["operations"]
    travel, label = present(shown["curves"])["travel_mm"], _("Slide above its lowest position, mm")
    axes.plot(travel, passport, color=style.BLUE, linewidth=2.5, label=_("Passport curve"), zorder=3)
    axes.set(xlabel=label, ylim=(0, 1.15 * max([force, *(each["peak_kn"] for each in operations)])))
    _rating_point(axes, underrun, _("Sн = {underrun} mm").format(underrun=number(underrun, 3)))
    style.legend_below(figure)
    longest = axes.get_xlim()[1]
    shallowest = min((each["travel_mm"][0] for each in operations), default=longest)
    if underrun < _SHORT_UNDERRUN * longest or shallowest < _SHALLOW_OPERATION * longest:
        axes.set_xscale("function", functions=(_signed_root, _signed_square))
        ticks = _root_ticks(longest)
        axes.set_xticks(ticks, [number(tick) for tick in ticks])
        axes.set_xlabel(_("Slide above its lowest position, mm (square-root scale)"))
    return figure


def _signed_root(value: Real) -> Real:
    return np.sign(value) * np.sqrt(np.abs(value))


def _signed_square(value: Real) -> Real:
    return value * np.abs(value)


def _root_ticks(longest: float) -> list[float]:
    """Round numbers that stand well apart on a square-root scale."""
    ticks = [0.0]
    for tick in np.outer(10.0 ** np.arange(-2, 4), (1, 2, 5)).ravel().tolist():
        if tick <= longest and tick**0.5 - ticks[-1] ** 0.5 > 0.08 * longest**0.5:
            ticks.append(tick)
    return ticks


def _load_chart(
    data: DesignResult, title: str, along: Literal["angle_deg", "travel_mm"], more: int
) -> tuple[Figure, Axes]:
    """P_н, the load graph and the other demands, with room in the legend for some ``more`` curves."""
    curves, graph = present(shown_design(data)["curves"]), data["load_graph"]
    demands = [each for each in data["demands"] if each["name"] not in ("nominal", "load_graph")]
    operations = data["operations"] if along == "travel_mm" else []
    room = style.legend_room(more + len(demands) + max(len(operations), 1))
    figure, (axes,) = style.panels(title, (2.9,), left=0.85, right=0.3, below=room)
    x = curves[along]
    for index, operation in enumerate(operations):
        _draw_operation(axes, operation, index)
    if not operations:
        loaded = x if data["operations"] else np.clip(x, graph[along][0], graph[along][-1])
        axes.fill_between(
            loaded,
            np.interp(loaded, x, curves["load_kn"]),
            facecolor="#eef0f3",
            edgecolor=style.GREY,
            hatch="///",
            linewidth=0.8,
            label=_("The operations") if data["operations"] else _("Load graph"),
        )
    for demand in demands:
        name = demand["title"].replace("_", "")
        axes.plot(
            demand[along], demand["force_kn"], color=style.RED, linewidth=3, label=name[0].upper() + name[1:]
        )
    style.level(axes, data["press"]["force_kn"], "Pн")
    axes.set(ylabel=_("Force on the slide, kN"), xlim=(0, x[-1]))
    return figure, axes


def operation_label(operation: OperationData) -> str:
    """Matplotlib leaves a label that begins with an underscore out of the legend."""
    name = operation["name"].lstrip("_ ") or operation["kind"]
    short = name if len(name) <= _LONGEST_LABEL else f"{name[: _LONGEST_LABEL - 1]}…"
    return _("{operation}: no").format(operation=short) if operation["allowed"] is False else short


def operation_style(index: int) -> dict[str, Any]:
    """The first colour is that of what is permitted."""
    return style.series_style(index + 1 + index // 6) | {"linestyle": "-"}


def _draw_operation(axes: Axes, operation: OperationData, index: int) -> None:
    """In short steps, since a straight line bends on a square-root scale."""
    corners = np.arange(len(operation["travel_mm"]))
    steps = np.linspace(0, corners[-1], _CURVE_STEPS * corners[-1] + 1)
    x, y = (np.interp(steps, corners, each) for each in (operation["travel_mm"], operation["force_kn"]))
    look = operation_style(index)
    axes.fill_between(x, y, color=look["color"], alpha=0.12, linewidth=0)
    axes.plot(x, y, linewidth=1.4, markevery=[int(y.argmax())], label=operation_label(operation), **look)


def _rating_point(axes: Axes, at: float, label: str) -> None:
    axes.axvline(at, color=style.INK, linewidth=0.9, linestyle="--")
    side = "center" if at < 0.9 * axes.get_xlim()[1] else "right"
    axes.text(at, 1.01, label, transform=axes.get_xaxis_transform(), ha=side, va="bottom", size=8.5)


def _marks(x: list[float], index: int) -> list[int]:
    """A few evenly spaced points of a curve, shifted from those of the curve before."""
    shares = (np.arange(4) + (0.15 + 0.38 * index) % 1) / 4
    return np.searchsorted(x, shares * x[-1]).tolist()
