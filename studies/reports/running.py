"""A result's drive run in time: the test of its flywheel, and the two charts of it."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from crankpress.model.analysis import dynamics
from crankpress.model.analysis.in_time import FlywheelTest
from crankpress.studies.locale import _
from crankpress.studies.reports.style import BLUE, GREY, ORANGE, RED, level, panels
from crankpress.studies.results.schema import shown_design
from crankpress.studies.results.upgrade import upgraded

_CYCLES_SHOWN = 3


def flywheel_test(data: Mapping[str, Any]) -> FlywheelTest | None:
    """None where the design has no flywheel that could be computed."""
    stored = shown_design(upgraded(data))["simulation"]
    return FlywheelTest.from_dict(stored) if stored else None


def start_up_chart(test: FlywheelTest) -> Figure:
    figure, _speed = _speed_and_power(_("Start-up"), test, [test.simulation.start_up])
    return figure


def cycles_chart(test: FlywheelTest) -> Figure:
    cycles = test.simulation.cycles[-_CYCLES_SHOWN:]
    title = _("Until the flywheel stalls") if test.simulation.stalls else _("Working cycles")
    figure, speed = _speed_and_power(title, test, cycles)
    highest = max(cycle.speed_rpm.max() for cycle in cycles)
    level(speed, highest - test.allowed_drop * test.drive.flywheel_rpm, _("drop δ"), RED)
    return figure


def _speed_and_power(title: str, test: FlywheelTest, traces: list[dynamics.Trace]) -> tuple[Figure, Axes]:
    figure, (speed, power) = panels(title, (1.45, 1.15), right=0.55)
    time = np.concatenate([trace.time_s for trace in traces])
    speed.plot(time, np.concatenate([trace.speed_rpm for trace in traces]), color=BLUE)
    power.plot(time, np.concatenate([trace.power_kw for trace in traces]), color=ORANGE)
    level(speed, test.drive.flywheel_rpm, _("rated"), GREY)
    level(power, test.drive.power_kw, _("rated"), GREY)
    speed.set(ylabel=_("Flywheel, 1/min"))
    speed.margins(x=0, y=0.1)
    power.margins(x=0)
    power.set(ylabel=_("Motor, kW"), xlabel=_("Time from switching on, s"), ylim=(0, None))
    return figure, speed
