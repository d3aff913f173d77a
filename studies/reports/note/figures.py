"""The note's figures, at the width of its page."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from crankpress.model.analysis.in_time import FlywheelTest
from crankpress.model.basics.units import Array
from crankpress.studies.locale import _
from crankpress.studies.reports import style, words
from crankpress.studies.reports.drafting import arrowhead, lines, marks
from crankpress.studies.reports.drawings.chart import plan_chart
from crankpress.studies.reports.shaft_chart import shaft_chart
from crankpress.studies.results.design_types import DesignData, SlideMotion
from crankpress.studies.results.run_types import DesignResult
from crankpress.studies.results.schema import present

_WIDTH = 6.69  # inch
_CYCLES_SHOWN = 2
# The chart of permitted forces ends at this multiple of the nominal force.
_HIGHEST_FORCE = 4


def _panels(*heights: float, entries: int = 0, columns: int = 2) -> tuple[Figure, list[Axes]]:
    below = style.legend_room(entries, columns) if entries else 0.0
    figure, every = style.panels("", heights, width=_WIDTH, below=below)
    return _for_the_note(figure), every


def _for_the_note(figure: Figure) -> Figure:
    """Its caption takes the place of its title."""
    figure.texts[0].set_text("")
    for axis in (each for axes in figure.axes for each in (axes.xaxis, axes.yaxis)):
        axis.set_major_formatter(FuncFormatter(lambda value, _place: words.number(round(value, 9), 6)))
    return figure


def _angle_axis(axes: Axes, last: float, step: int) -> None:
    axes.set(xlim=(0, last), xticks=range(0, int(last) + 1, step))
    axes.set_xlabel(_("Crank angle before bottom dead centre, °"))


def load_graphs(data: DesignResult, graphs: Mapping[str, tuple[Sequence[float], Sequence[float]]]) -> Figure:
    figure, (axes,) = _panels(1.9, entries=len(graphs) + 1)
    for index, (label, (travel, force)) in enumerate(graphs.items()):
        axes.plot(
            [travel[0], *travel, travel[-1]],
            [0, *force, 0],
            label=label,
            **style.series_style(index, marked=False),
        )
    axes.axhline(
        data["press"]["force_kn"], color=style.INK, linewidth=0.9, linestyle="--", label=_("Nominal force")
    )
    axes.set(
        xlabel=_("Height above bottom dead centre, mm"), ylabel=_("Force, kN"), xlim=(0, None), ylim=(0, None)
    )
    style.legend_below(figure)
    return figure


def motion(own: SlideMotion) -> Figure:
    figure, (lengths, speed) = _panels(1.7, 0.9, entries=2)
    for index, (label, line) in enumerate(
        {_("Travel"): own["travel_mm"], _("Ideal torque arm"): own["ideal_arm_mm"]}.items()
    ):
        lengths.plot(own["angle_deg"], line, label=label, **style.series_style(index, marked=False))
    speed.plot(own["angle_deg"], own["speed_mps"], color=style.INK)
    lengths.set(ylabel=_("Travel and arm, mm"), ylim=(0, None))
    speed.set(ylabel=_("Speed, m/s"), ylim=(0, None))
    _angle_axis(speed, 180, 30)
    style.legend_below(figure)
    return figure


def shaft(shown: DesignData) -> Figure:
    wheel = _("Wheel") if present(shown["design"])["gear_stages"] else _("Flywheel")
    return _for_the_note(shaft_chart(shown, wheel, _WIDTH))


def permitted_forces(data: DesignResult, shown: DesignData, curves: Mapping[str, Array]) -> Figure:
    columns = 3 if max(map(len, curves)) < 25 else 2
    figure, (axes,) = _panels(2.6, entries=len(curves) + 2, columns=columns)
    own, press = present(shown["curves"]), data["press"]
    for index, (label, curve) in enumerate(curves.items()):
        axes.plot(own["angle_deg"], curve, label=label, markevery=10, **style.series_style(index))
    nominal = [0, press["nominal_angle_deg"], press["nominal_angle_deg"]], [press["force_kn"]] * 2 + [0]
    axes.plot(*nominal, color=style.RED, linewidth=1.8, label=_("Nominal force"))
    axes.fill_between(
        own["angle_deg"], own["load_kn"], color=style.GREY, alpha=0.3, linewidth=0, label=_("Load graph")
    )
    lowest = np.nan_to_num(np.fmin.reduce([curve[0] for curve in curves.values()]), posinf=0)
    axes.set(ylabel=_("Force, kN"), ylim=(0, max(_HIGHEST_FORCE * press["force_kn"], 1.2 * lowest)))
    _angle_axis(axes, own["angle_deg"][-1], 10)
    style.legend_below(figure, columns)
    return figure


def cycles(test: FlywheelTest) -> Figure:
    figure, (speed, power) = _panels(1.3, 1.1)
    traces = test.simulation.cycles[-_CYCLES_SHOWN:]
    time = np.concatenate([trace.time_s for trace in traces])
    speed.plot(time - time[0], np.concatenate([trace.speed_rpm for trace in traces]), color=style.BLUE)
    power.plot(time - time[0], np.concatenate([trace.power_kw for trace in traces]), color=style.ORANGE)
    for axes, rated in ((speed, test.drive.flywheel_rpm), (power, test.drive.power_kw)):
        axes.axhline(rated, color=style.GREY, linewidth=0.9, linestyle="--")
        axes.margins(x=0)
    speed.set(ylabel=_("Flywheel, 1/min"))
    power.set(ylabel=_("Motor, kW"), xlabel=_("Time, s"), ylim=(0, None))
    return figure


def countershaft(diagram: Mapping[str, Sequence[float]]) -> Figure:
    figure, (beam, moments) = _panels(0.75, 1.3)
    x, supports = diagram["x_mm"], diagram["supports_mm"]
    beam.set_axis_off()
    beam.set_ylim(-0.8, 1.3)
    lines(beam, [((x[0], 0), (x[-1], 0))], width=2.5)
    marks(beam, [(place, -0.22) for place in supports], "^", 10, markerfacecolor="white")
    for number, place in enumerate(supports, 1):
        beam.text(place, -0.5, f"R{number}", ha="center", va="top")
    for number, place in zip(map(int, diagram["loads"]), diagram["loads_mm"], strict=True):
        lines(beam, [((place, 0.2), (place, 0.9))], style.BLUE, 1.5)
        marks(beam, [(place, 0.05)], arrowhead(0, -1), 16, style.BLUE, markeredgewidth=0)
        beam.text(place, 1.0, f"W{number}", ha="center", color=style.BLUE)
    moments.fill_between(x, diagram["bending_knm"], color=style.BLUE, alpha=0.12, linewidth=0)
    moments.plot(x, diagram["bending_knm"], color=style.BLUE)
    moments.set(xlabel=_("From the frame's face, mm"), ylabel=_("Bending, kN·m"), ylim=(0, None))
    return figure


def plan(shown: DesignData) -> Figure | None:
    figure = plan_chart(shown, _WIDTH)
    return figure and _for_the_note(figure)
