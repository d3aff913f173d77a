"""The kinds of part that presses may share, and what makes two parts the same part.

A bore may differ, and with it the hub and its keys, splines or bearings: each is machined to suit its shaft.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from crankpress.model.basics.units import Real
from crankpress.model.evaluation import Evaluation
from crankpress.model.parts import gears
from crankpress.model.parts.belts import FASTEST_IRON_MPS
from crankpress.model.parts.clutch import bought_unit
from crankpress.model.press.press import Press
from crankpress.model.press.variables import MOST_STAGES, kind_of, of_stages, stage_of

Dimensions: TypeAlias = tuple[tuple[str, Any], ...]

KINDS = ("clutch", "flywheel", "motor", "belts", "gears", "steel")

_DECIMALS = 6
# The keys of a press that decide how its gears are cut.
_CUT = ("gear_cutting", "gear_grade", "gear_flanked")
# The assumptions that stand for a designed clutch's linings and proportions. Some go by the type of press.
_CLUTCH_BUILD = ("clutch_pressure", "lining_cover", "clutch_bore", "clutch_outside", "clutch_length")


@dataclass(frozen=True)
class Slot:
    """A place in a drive that holds one part. Its ``variables`` are listed by their effect on the mass."""

    name: str
    kind: str
    variables: tuple[str, ...]

    @property
    def stage(self) -> int:
        return stage_of(self.name)


def _gear(gear: str, stage: int) -> Slot:
    names = ("module", f"{gear}_teeth", "face_width", f"{gear}_shift", f"{gear}_material")
    return Slot(f"{gear}_{stage}", "gears", tuple(of_stages(names, stage, stage)))


SLOTS = (
    Slot(
        "clutch",
        "clutch",
        ("clutch_unit", "clutch_radius", "clutch_faces", "brake_unit", "brake_radius", "brake_torque"),
    ),
    # The belts' section and number give the grooves in the rim.
    Slot(
        "flywheel",
        "flywheel",
        (
            "flywheel_diameter",
            "belt_section",
            "belt_count",
            "flywheel_width",
            "flywheel_web",
            "flywheel_bore",
        ),
    ),
    Slot("motor", "motor", ("motor_power", "motor_speed")),
    Slot("belts", "belts", ("belt_section", "belt_length")),
    *(_gear(gear, stage) for stage in range(1, MOST_STAGES + 1) for gear in ("pinion", "wheel")),
    Slot("steel", "steel", ("shaft_steel",)),
)


@dataclass(frozen=True)
class SharedPart:
    """Two parts are the same part if they are equal here.

    Attributes:
        sizes: The slot's variables. One that the design lacks is left out.
        make: What the press's brief decides of the part, whatever the design.
        derived: What the model makes of the sizes. It differs only with other proportions or speeds.
        mass_kg: Of the part in its own press, as a guide to what it would cost another.
    """

    slot: Slot
    sizes: Dimensions
    make: Dimensions
    derived: Dimensions
    mass_kg: float = field(compare=False)

    @property
    def dimensions(self) -> dict[str, Any]:
        return dict((*self.sizes, *self.make, *self.derived))


def slots_of(kinds: Collection[str]) -> list[Slot]:
    return [slot for slot in SLOTS if slot.kind in kinds]


def make_of(press: Press, slot: Slot) -> Dimensions:
    """Presses that differ in this cannot share the slot's part."""
    spec = press.spec
    if slot.kind == "clutch":
        if spec.clutches:
            return (("clutch", "bought"),)
        return ("clutch", spec.clutch), *((name, getattr(press.settings, name)) for name in _CLUTCH_BUILD)
    if slot.kind == "motor":
        return (("mains_frequency", spec.mains_frequency),)
    if slot.kind != "gears":
        return ()
    make = {"gear_teeth": press.gear_teeth} | {key: getattr(spec, key) for key in _CUT}
    if slot.name == "wheel_1":
        make["internal_gear"] = spec.internal_gear
    return tuple(make.items())


def parts_of(evaluation: Evaluation, slots: Collection[Slot]) -> dict[Slot, SharedPart]:
    """The parts of one whole design."""
    design, press, parts = evaluation.design(), evaluation.layout.press, {}
    for slot in slots:
        if sizes := tuple((name, design[name]) for name in slot.variables if name in design):
            derived = tuple((name, _plain(value)) for name, value in _derived(evaluation, slot).items())
            parts[slot] = SharedPart(slot, sizes, make_of(press, slot), derived, _mass_kg(evaluation, slot))
    return parts


def pieces_of(slot: Slot) -> tuple[str, ...]:
    """The weighed pieces that make up the part. A steel is no piece."""
    return {"clutch": ("clutch", "brake"), "steel": ()}.get(slot.name, (slot.name,))


def _mass_kg(evaluation: Evaluation, slot: Slot) -> float:
    masses = evaluation.masses_kg
    return sum(float(masses[piece][0]) for piece in pieces_of(slot) if piece in masses)


def _derived(evaluation: Evaluation, slot: Slot) -> Mapping[str, Real | str]:
    if slot.kind == "clutch" and evaluation.layout.press.spec.clutches:
        return bought_unit(evaluation.layout, evaluation.state).listed
    if slot.kind in ("clutch", "motor"):
        # Neither mass depends on the shaft. It tells other proportions apart, and two makers' tables.
        return {"mass_kg": _mass_kg(evaluation, slot)}
    if slot.kind == "flywheel":
        is_steel = evaluation.figures["flywheel.rim_speed_mps"][0] > FASTEST_IRON_MPS
        return {"casting": "steel" if is_steel else "iron"}
    return _of_gear(evaluation, slot) if slot.kind == "gears" else {}


def _of_gear(evaluation: Evaluation, slot: Slot) -> dict[str, Real | str]:
    layout, state, stage = evaluation.layout, evaluation.state, slot.stage
    pair = gears.pair_of(layout, stage, state)
    teeth: dict[str, Real | str] = {"helix_angle_deg": evaluation.figures[f"gear_{stage}.helix_angle_deg"]}
    if kind_of(slot.name) == "pinion":
        return teeth | {"addendum_mm": pair.addenda[0] * pair.module, "width_mm": pair.pinion_width}
    wheel = gears.wheel_of(layout, stage, pair, state)
    sizes = teeth | {"addendum_mm": wheel.teeth, "rim_bore_mm": wheel.inside, "web_mm": wheel.web}
    if stage == 1 and (layout.scheme.family == "gear-eccentric" or not gears.has_hub(layout, stage)):
        # This wheel is made in one with the crank or the eccentric.
        sizes |= {name: state[name] for name in ("pin_diameter", "pin_length")}
        sizes |= {"scheme": layout.scheme.name, "stroke": layout.press.stroke}
    return sizes


def _plain(value: Any) -> float | str:
    if isinstance(value, str):
        return value
    return round(float(value.item() if hasattr(value, "item") else value), _DECIMALS)
