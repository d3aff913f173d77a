"""The slide's motion and the masses."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from crankpress.studies.locale import _
from crankpress.studies.reports import labels, style, words
from crankpress.studies.results.design_types import SlideMotion


def motion_chart(motion: SlideMotion) -> Figure:
    figure, (lengths, speed) = style.panels(
        _("Slide travel, torque arm and speed"), (1.7, 0.9), below=style.legend_room(3, 3)
    )
    lines = {
        _("Travel"): motion["travel_mm"],
        _("Torque arm"): motion["torque_arm_mm"],
        _("Without friction"): motion["ideal_arm_mm"],
    }
    for index, (label, line) in enumerate(lines.items()):
        look = style.series_style(index, marked=False)
        lengths.plot(motion["angle_deg"], np.array(line, dtype=float), label=label, **look)
    speed.plot(motion["angle_deg"], motion["speed_mps"], color=style.INK)
    lengths.set(ylabel=_("Travel and arm, mm"), ylim=(0, None))
    speed.set(ylabel=_("Speed, m/s"), ylim=(0, None), xlim=(0, 180), xticks=range(0, 181, 30))
    speed.set_xlabel(_("Crank angle before bottom dead centre, °"))
    style.legend_below(figure, 3)
    return figure


def mass_chart(masses_kg: Mapping[str, float | None]) -> Figure:
    pieces = sorted((mass, name) for name, mass in masses_kg.items() if mass is not None)
    left = max(1.35, 0.085 * max(len(labels.part(name)) for _mass, name in pieces))
    figure, (axes,) = style.panels(_("Mass by part"), (max(2.0, 0.19 * len(pieces)),), left=left)
    axes.barh(range(len(pieces)), [mass for mass, _name in pieces], height=0.65, color=style.BLUE)
    heaviest = pieces[-1][0]
    for row, (mass, name) in enumerate(pieces):
        axes.text(-0.02 * heaviest, row, labels.part(name), ha="right", va="center")
        axes.text(mass + 0.02 * heaviest, row, words.mass(mass), va="center", size=8.5)
    axes.set(xlabel=_("Mass, kg"), yticks=[], xlim=(0, 1.3 * heaviest), ylim=(-0.6, len(pieces) - 0.4))
    axes.locator_params(axis="x", nbins=4)
    axes.grid(visible=False)
    return figure
