"""The steps of the main shaft's statics: places, forces, reactions, and the loads of a section."""

from collections.abc import Callable
from copy import copy

from crankpress.model.analysis.steps.gears import pair_of
from crankpress.model.analysis.steps.motion import torque_arm_at
from crankpress.model.analysis.steps.terms import Traced, deciding, term_of
from crankpress.model.analysis.steps.worksheet import Worksheet
from crankpress.model.basics import beam
from crankpress.model.basics.fatigue import SectionLoads
from crankpress.model.basics.units import KN, Real
from crankpress.model.parts import main_shaft
from crankpress.model.parts.shaft_loads import ShaftLoads
from crankpress.model.parts.shaft_shape import ShaftShape
from crankpress.model.press.schemes import Section

# The subscript of each of the shaft's load cases.
_CASES = {"rod": "P", "tooth": "T", "weight": "G", "thrust 0": "C1", "thrust 1": "C2"}


def reactions(sheet: Worksheet) -> None:
    scheme = sheet.layout.scheme
    shape = ShaftShape(sheet.press, scheme, sheet.state)
    sheet.topic("places")
    for name, places in (
        ("support_place", [shape.position(each) for each in scheme.supports]),
        ("rod_place", [shape.position(each) for each in scheme.rods]),
        ("drive_place", [shape.position(each.at) for each in scheme.drives]),
        ("bush_place", shape.block_bushes.supports if shape.block_bushes else []),
    ):
        for number, place in enumerate(places, 1):
            sheet.derive(name, place, number if len(places) > 1 else "")
    sheet.supply("frame_width", sheet.derive("frame_width", shape.frame_width))
    sheet.topic("reactions")
    if sheet.layout.stages and "wheel_family_1" in sheet.state:
        pair_of(sheet, 1)
    for number, load in enumerate(loads_at(sheet, sheet.press.nominal_angle).reactions(), 1):
        sheet.derive("reaction", sheet.derive("unit_reaction", load, number) * sheet.press.force / KN, number)


def loads_at(sheet: Worksheet, angle: Real, case: int = 0) -> ShaftLoads:
    """The shaft at one crank angle. With the ``case`` 1, a double throw's far rod takes the larger share."""
    duty = copy(sheet.evaluation.duty)
    duty.motion, _ = torque_arm_at(sheet, angle)
    loads = main_shaft.loads_of(duty, sheet.layout, sheet.state).cases[case]
    sheet.name("shaft_rod_force", loads.rod)
    sheet.name("wheel_torque", loads.wheel_torque)
    if "tooth" in loads.forces:
        sheet.name("unit_tooth_force", loads.tooth_force)
        sheet.name("tooth_along", loads.tooth[0])
        sheet.name("tooth_across", loads.tooth[1])
    for name, size in loads.adding.items():
        sheet.name("unit_weight" if name == "weight" else "unit_couple", size)
    if "weight" in loads.forces and term_of(place := loads.forces["weight"][0][0]).span > 2:
        sheet.solved("weight_place", place, source="layout")
    hinges = loads.shape.beam()
    for name in loads.forces:
        on_shaft = loads.on_shaft(name)
        for number, (_, force) in enumerate(on_shaft if loads.shape.block_bushes else (), 1):
            sheet.name(f"bush_by_{_kind(name)}", force, f"{_CASES[name]}{number}")
        for number, reaction in reversed(list(enumerate(hinges.reactions(on_shaft), 1))):
            write = sheet.name if len(hinges.supports) == 2 else sheet.solved
            write(f"reaction_by_{_kind(name)}", -reaction, f"{_CASES[name]}{number}")
    return loads


def _kind(case: str) -> str:
    return case.partition(" ")[0]


def _by_case(sheet: Worksheet, loads: ShaftLoads, name: str, effect: Callable[[beam.Forces], Real]) -> None:
    """What a unit load of each case does. On a bed of springs, that is a sum over all of them."""
    for case, forces in loads.forces.items():
        write = sheet.solved if sheet.press.spec.supports == "elastic" else sheet.name
        write(f"{name}_by_{_kind(case)}", -effect(forces), _CASES[case])


def bending_at(sheet: Worksheet, loads: ShaftLoads, place: Real, bending: Traced) -> Traced:
    if term_of(bending).op != "number":
        x = sheet.name("section_place", place)
        _by_case(sheet, loads, "moment", lambda forces: beam.moment(forces, x))
    return sheet.derive("unit_bending", bending)


def section_loads(sheet: Worksheet, loads: ShaftLoads, section: Section, handbook: bool) -> SectionLoads:
    unit, place = loads.section(section, handbook), loads.shape.position(section.at)
    bending = bending_at(sheet, loads, place, unit.bending)
    torque = sheet.derive("unit_torque", unit.torque)
    if (shear := term_of(unit.shear)).op != "number":
        side = int(shear.op == "maximum" and deciding(shear) is shear.args[1])
        _by_case(sheet, loads, "shear", lambda forces: beam.shears(forces, place)[side])
    return SectionLoads(unit.diameter, bending, torque, sheet.derive("unit_shear", unit.shear, decided=True))
