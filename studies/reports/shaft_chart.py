"""The main shaft to scale, with its supports, loads and sections, above its bending and torque diagrams."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from crankpress.studies.locale import _
from crankpress.studies.reports import names, style
from crankpress.studies.reports.curves import lettered_sections
from crankpress.studies.reports.drafting import CENTRE_LINE, DIGITS, arrowhead, dimension_chain, lines, marks
from crankpress.studies.reports.shaft_outline import Line, Outline, Step
from crankpress.studies.reports.words import number
from crankpress.studies.results.design_types import DesignData, ShaftData
from crankpress.studies.results.schema import present

# Inches of paper: the tallest shaft, and the room for the loads, the sections' letters and the dimensions.
_TALLEST, _LOADS, _LETTERS, _DIMENSIONS = 2.6, 0.6, 0.5, 0.6
_LEFT, _RIGHT, _SPARE = 0.75, 0.15, 0.35


def shaft_chart(shown: DesignData, wheel: str, inches: float = style.FULL_WIDTH) -> Figure:
    """``wheel`` is what the drive's force is called."""
    shaft, diagrams = present(shown["shaft"]), present(shown["diagrams"])
    outline, width = Outline(shaft), inches - _LEFT - _RIGHT
    inch, height = _scale(outline, width, _TALLEST, _DIMENSIONS)
    figure, (drawing, moments) = style.panels(
        _("Main shaft, mm"), (height, 1.5), width=inches, left=_LEFT, right=_RIGHT
    )
    _draw(drawing, shaft, outline, wheel, inch, width, _DIMENSIONS)
    _dimension(drawing, shaft, outline, inch)

    x, bending = diagrams["x_mm"], np.array(diagrams["bending_knm"], dtype=float)
    moments.fill_between(x, bending, color=style.BLUE, alpha=0.12, linewidth=0)
    moments.plot(x, bending, color=style.BLUE, label=_("Bending"))
    moments.plot(
        x, np.array(diagrams["torque_knm"], dtype=float), "--", color=style.ORANGE, label=_("Torque")
    )
    for section in shaft["sections"]:
        moments.axvline(section["x_mm"], color=style.RED, linewidth=0.6, linestyle=":")
    moments.margins(y=0.3)
    moments.set(xlabel=_("From the drive side, mm"), ylabel=_("Under Pн at αн, kN·m"), ylim=(0, None))
    moments.legend(loc="upper right", ncols=2, borderaxespad=0)
    return figure


def scheme_sketch(shaft: ShaftData, wheel: str) -> Figure:
    """The same drawing with no dimensions and no title."""
    outline, width = Outline(shaft), 6.0
    inch, height = _scale(outline, width, 1.3, 0.0)
    figure = Figure(figsize=(width, height))
    _draw(figure.add_axes((0, 0, 1, 1)), shaft, outline, wheel, inch, width, 0.0)
    return figure


def _scale(outline: Outline, width: float, tallest: float, below: float) -> tuple[float, float]:
    """The shaft's mm in an inch of paper, and the drawing's height in inches."""
    inch = max(outline.length / (width - 2 * _SPARE), (outline.top - outline.bottom) / tallest)
    return inch, (outline.top - outline.bottom) / inch + _LOADS + _LETTERS + below


def _draw(
    axes: Axes,
    shaft: ShaftData,
    outline: Outline,
    wheel: str,
    inch: float,
    width: float,
    below: float,
) -> None:
    axes.set_axis_off()
    axes.set_xlim((outline.length - width * inch) / 2, (outline.length + width * inch) / 2)
    axes.set_ylim(outline.bottom - (_LETTERS + below) * inch, outline.top + _LOADS * inch)
    for step in outline.steps:
        on_axle = step.height > (shaft["axle_diameter_mm"] or np.inf)
        fill = "#f7ead9" if on_axle or step.kind == "wheel" else "#e6ebf1" if step.round else "#cbd4df"
        axes.fill([step.left, step.right, step.right, step.left], [step.bottom] * 2 + [step.top] * 2, fill)
    arcs: list[Line] = []
    for fillet in outline.fillets:
        turn = np.radians(fillet.start_deg + np.linspace(0, 90, 5))
        points = (
            np.array(fillet.centre) + fillet.radius * np.column_stack([np.cos(turn), np.sin(turn)])
        ).tolist()
        arcs += pairwise(points)
    lines(axes, [*outline.edges, *arcs], width=1.2)
    lines(axes, outline.hidden, width=0.8, linestyle="--")
    lines(axes, outline.axes, style.GREY, linestyle=CENTRE_LINE)

    supports = [(x, outline.under(x).bottom - 0.075 * inch) for x in shaft["supports_mm"]]
    marks(axes, supports, "^", 10, markerfacecolor="white", zorder=3)
    rods = len(shaft["rods_mm"])
    _loads(axes, outline, shaft["rods_mm"], "P" if rods == 1 else f"P/{rods}", style.BLUE, inch)
    _loads(axes, outline, shaft["drives_mm"], wheel, style.GREEN, inch)

    cuts, free_from, lowered = [], -np.inf, False
    for letter, section in lettered_sections(shaft).items():
        x = section["x_mm"]
        lowered = x < free_from and not lowered
        end = outline.bottom - (0.33 if lowered else 0.2) * inch
        cuts.append(((x, outline.under(x).top), (x, end)))
        axes.text(
            x, end - 0.13 * inch, names.section_letter(letter), ha="center", weight="bold", color=style.RED
        )
        free_from = x + 0.14 * inch
    lines(axes, cuts, style.RED, 0.9, linestyle=(0, (4, 2)))


def _loads(axes: Axes, outline: Outline, places: list[float], label: str, colour: str, inch: float) -> None:
    tips = [(x, outline.under(x).top) for x in places]
    lines(axes, [((x, y + 0.08 * inch), (x, y + 0.36 * inch)) for x, y in tips], colour, 1.5)
    marks(axes, tips, arrowhead(0, -1), 16, colour, markeredgewidth=0)
    for x, y in tips:
        axes.text(x, y + 0.41 * inch, label, ha="center", color=colour)


def _dimension(axes: Axes, shaft: ShaftData, outline: Outline, inch: float) -> None:
    chain = outline.bottom - (_LETTERS + 0.15) * inch
    dimension_chain(axes, [0, *(step.right for step in outline.steps)], chain, inch, reach=0.15)
    dimension_chain(axes, [0, outline.length], chain - 0.37 * inch, inch, reach=0.35)
    cuts = [section["x_mm"] for section in shaft["sections"]]
    spans = [(_clear_place(step, cuts), step) for step in outline.steps if step.round]
    lines(axes, [((x, step.bottom), (x, step.top)) for x, step in spans])
    marks(axes, [(x, step.top) for x, step in spans], arrowhead(0, 1), 9, markeredgewidth=0)
    marks(axes, [(x, step.bottom) for x, step in spans], arrowhead(0, -1), 9, markeredgewidth=0)
    for x, step in spans:
        text = f"Ø{number(step.height, DIGITS)}"
        # A thin step has no room for its figure, which then stands above it.
        y, align = (step.axis, "center") if step.height > 0.42 * inch else (step.top + 0.05 * inch, "bottom")
        backing = {"facecolor": "white", "edgecolor": "none", "pad": 1}
        axes.text(x, y, text, rotation=90, ha="center", va=align, size=8.5, bbox=backing)


def _clear_place(step: Step, cuts: list[float]) -> float:
    """Where a step's diameter is shown: in its middle, unless a section is near."""
    near = 0.15 * (step.right - step.left)
    places = [step.at(share) for share in (0.5, 0.25, 0.75)]
    return next((x for x in places if all(abs(x - cut) > near for cut in cuts)), places[0])
