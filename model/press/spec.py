"""What is asked for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from crankpress.model.basics.catalogues import BearingRow, ClutchRow, MotorRow
from crankpress.model.press.operation_load import OperationLoad


@dataclass(frozen=True)
class PressSpec:
    """A press as a brief gives it. None takes the type's default; ``docs/brief.md`` explains each value.

    Attributes:
        force: Nominal force P_н, in N.
        stroke: Stroke of the slide, in mm.
        rate: Strokes a minute.
        type: Such as ``"closed"``; by default it follows from the force.
        scheme: The names of the main shaft's schemes to choose from, or ``"any"``.
        nominal_angle: α_н, the crank angle from which P_н may act, in degrees.
        nominal_underrun: S_н, the same as slide travel in mm, or ``"makers"`` for the height at which makers
            usually rate such a press. Give one of the two.
        rod_ratio: λ, the crank's radius over the rod's length.
        friction: μ of the crank's bearings.
        stroke_use: p, the share of the possible strokes that are made.
        least_stroke: The shortest stroke in mm, which makes the stroke adjustable.
        work: Useful work of a stroke, in J.
        load_graph: Points of travel above bottom dead centre in mm, and force in N.
        mains_frequency: In Hz.
        settings: Limits and assumptions by name, in the units of ``docs/brief.md``.
        prices: Price indices per kg, by material.
        motors: A maker's motors, in place of the built-in ones; likewise ``bearings``.
        slide_mass: m, of the slide with the rod and the upper die, in kg.
        counterbalance: c, the share of that weight which a counterbalance carries.
        reverse_load: ρ, the pull on the slide when the punch breaks through, as a share of the force.
        table_width: In mm, from left to right; on shears, the blade's length. Likewise ``table_depth``.
        clutches: A maker's clutch and brake units. A design then names one, and designs none.
        operations: The drive must pass each of them by itself. They replace the type's load graph.
    """

    force: float
    stroke: float
    rate: float
    name: str = ""
    type: str | None = None
    scheme: tuple[str, ...] | Literal["any"] | None = None
    nominal_angle: float | None = None
    nominal_underrun: float | Literal["makers"] | None = None
    rod_ratio: float | None = None
    friction: float = 0.06
    stroke_use: float | None = None
    continuous: bool | None = None
    method: Literal["full", "handbook"] = "full"
    supports: Literal["hinged", "elastic"] = "hinged"
    shifts: Literal[2, 3] = 2
    cranks: Literal[1, 2, 4] | None = None
    least_stroke: float | None = None
    work: float | None = None
    load_graph: tuple[tuple[float, float], ...] | None = None
    gear_teeth: Literal["spur", "helical", "herringbone"] | None = None
    gear_housing: Literal["open", "closed"] | None = None
    gear_cutting: Literal["generated", "copied"] = "generated"
    gear_grade: Literal[6, 7, 8] = 7
    gear_flanked: bool = False
    gear_life: Literal["normal", "long"] = "normal"
    machine_group: Literal[1, 2, 3, 4] = 1
    internal_gear: bool = False
    summing_drive: bool = False
    clutch: Literal["disc", "cone", "jaw"] = "disc"
    safety_coupling: Literal["none", "shear-pin", "friction"] = "none"
    mains_frequency: Literal[50, 60] = 50
    settings: Mapping[str, float] = field(default_factory=dict)
    prices: Mapping[str, float] = field(default_factory=dict)
    motors: tuple[MotorRow, ...] | None = None
    bearings: tuple[BearingRow, ...] | None = None
    slide_mass: float | None = None
    counterbalance: float = 0.0
    reverse_load: float = 0.0
    table_width: float | None = None
    table_depth: float | None = None
    clutches: tuple[ClutchRow, ...] | None = None
    operations: tuple[OperationLoad, ...] = ()
