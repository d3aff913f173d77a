"""The drive to scale, seen along its shafts, which are drawn in one line."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from crankpress.studies.locale import _
from crankpress.studies.reports import names, style
from crankpress.studies.reports.drafting import CENTRE_LINE, dimension_chain, lines, marks
from crankpress.studies.reports.words import number
from crankpress.studies.results.design_types import DesignData
from crankpress.studies.results.run_types import DesignResult, PressData
from crankpress.studies.results.schema import present

_TALLEST, _BELOW = 2.5, 0.5  # inches
_COLUMNS = 3
_TURN = np.linspace(0, 2 * np.pi, 97)


@dataclass(frozen=True)
class _Part:
    """Circles, each by its centre's place and its diameter, that share a line of the legend."""

    label: str
    circles: list[tuple[float, float]]
    belted: bool = False


def drive_chart(data: DesignResult, shown: DesignData) -> Figure | None:
    """None where neither the slow gears nor, without gears, the belts are described."""
    parts, shafts = _parts(data["press"], present(shown["design"]), shown["figures"])
    if len(shafts) < 2:
        return None
    circles = [circle for part in parts for circle in part.circles]
    left, right = min(x - size / 2 for x, size in circles), max(x + size / 2 for x, size in circles)
    largest, width = max(size for _x, size in circles), style.FULL_WIDTH - 0.2
    inch = max((right - left) / (width - 0.2), largest / _TALLEST)
    figure, (axes,) = style.panels(
        _("The drive, mm"),
        (largest / inch + _BELOW + 0.05,),
        width=style.FULL_WIDTH,
        left=0.1,
        right=0.1,
        below=style.legend_room(len(parts), _COLUMNS) - 0.45,
    )
    axes.set_axis_off()
    axes.set_xlim((left + right - width * inch) / 2, (left + right + width * inch) / 2)
    axes.set_ylim(-largest / 2 - _BELOW * inch, largest / 2 + 0.05 * inch)
    for index, part in enumerate(parts):
        _draw(axes, part, style.series_style(index, marked=False))
    chain = -largest / 2 - 0.28 * inch
    centres = [((left, 0.0), (right, 0.0)), *(((x, 0.0), (x, chain)) for x in shafts)]
    lines(axes, centres, style.GREY, 0.5, linestyle=CENTRE_LINE)
    marks(axes, [(x, 0) for x in shafts], "+", 6)
    dimension_chain(axes, [round(x, 1) for x in shafts], chain, inch)
    style.legend_below(figure, _COLUMNS)
    return figure


def _parts(
    press: PressData, design: Mapping[str, Any], figures: Mapping[str, Any]
) -> tuple[list[_Part], list[float]]:
    """The parts from the crank on, as far as their places are known, and the shafts' places."""
    shafts, parts = [0.0], []
    for stage in range(1, design["gear_stages"] + 1):
        if not (centres := figures.get(f"gear_{stage}.centre_distance_mm")):
            break
        wheel, pinion = (figures[f"gear_{stage}.{gear}_diameter_mm"] for gear in ("wheel", "pinion"))
        shafts.append(shafts[-1] + centres)
        label = _("Stage {stage}: wheel Ø{wheel}, pinion Ø{pinion}").format(
            stage=stage, wheel=number(wheel), pinion=number(pinion)
        )
        parts.append(_Part(label, [(shafts[-2], wheel), (shafts[-1], pinion)]))
    if design["clutch_shaft"] < len(shafts):
        parts += _clutch(design, figures, shafts[design["clutch_shaft"]])
    if len(shafts) > design["gear_stages"] and (centres := figures.get("belt.centre_distance_mm")):
        flywheel, pulley = design["flywheel_diameter"], design["motor_pulley"]
        shafts.append(shafts[-1] + centres)
        label = _("Flywheel Ø{flywheel}, motor pulley Ø{pulley}").format(
            flywheel=number(flywheel), pulley=number(pulley)
        )
        parts.append(_Part(label, [(shafts[-2], flywheel), (shafts[-1], pulley)], belted=True))
    crank = 2 * press["crank_radius_mm"]
    label = _("Path of the crank pin Ø{diameter}").format(diameter=number(crank))
    return [*parts, _Part(label, [(0.0, crank)])], shafts


def _clutch(design: Mapping[str, Any], figures: Mapping[str, Any], place: float) -> list[_Part]:
    """A bought unit's outline, or the linings of the clutch and of a separate brake."""
    radii = {name: design.get(f"{name}_radius") for name in ("clutch", "brake")}
    sizes = {name: 2 * radius for name, radius in radii.items() if radius}
    if "clutch_unit" in design and figures.get("clutch.outside_mm"):
        sizes = {"clutch": figures["clutch.outside_mm"]}
    label = ", ".join(f"{names.part(name).lower()} Ø{number(size)}" for name, size in sizes.items())
    return [_Part(label[0].upper() + label[1:], [(place, size) for size in sizes.values()])] if sizes else []


def _draw(axes: Axes, part: _Part, look: dict[str, Any]) -> None:
    for index, (x, size) in enumerate(part.circles):
        outline = x + size / 2 * np.cos(_TURN), size / 2 * np.sin(_TURN)
        axes.plot(*outline, label=None if index else part.label, **look)
    if part.belted:
        (x, size), (other_x, other_size) = part.circles
        across = np.clip((size - other_size) / 2 / (other_x - x), -1, 1)
        up = np.sqrt(1 - across**2)
        spans = [
            (
                (x + across * size / 2, side * size / 2),
                (other_x + across * other_size / 2, side * other_size / 2),
            )
            for side in (up, -up)
        ]
        lines(axes, spans, look["color"], 1.0)
