"""The steps of the main shaft's strength: fatigue, the overload, and the pressure on its bearings."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from crankpress.model.analysis.steps.motion import force_at, worst_angle
from crankpress.model.analysis.steps.notches import weakening
from crankpress.model.analysis.steps.shaft_sizes import steel_of
from crankpress.model.analysis.steps.shaft_statics import bending_at, loads_at, section_loads
from crankpress.model.analysis.steps.terms import Traced, term_of
from crankpress.model.analysis.steps.worksheet import Worksheet
from crankpress.model.basics import fatigue
from crankpress.model.basics.checks import Check
from crankpress.model.basics.fatigue import Notch, SectionLoads, Throw
from crankpress.model.basics.units import Real, surface_speed_mps
from crankpress.model.parts import main_shaft, shaft_strength
from crankpress.model.parts.shaft_loads import ShaftLoads
from crankpress.model.parts.shaft_shape import ShaftShape
from crankpress.model.press.schemes import Point, Section


def strength(sheet: Worksheet) -> None:
    evaluation, scheme = sheet.evaluation, sheet.layout.scheme
    real = main_shaft.loads_of(evaluation.duty, evaluation.layout, evaluation.state)
    checks = {check.name.partition(".")[2]: check for check in sheet.part("main_shaft").checks}
    sheet.topic("steel")
    steel = steel_of(sheet, shaft_strength.steel_of(real.shape, sheet.state["shaft_steel"]), "table П1.1")
    for section in sorted(scheme.sections, key=lambda each: np.ravel(real.shape.position(each.at))[0]):
        sheet.topic("section", section.name)
        _section(sheet, real, section, steel, checks[section.name])
    if "pin_fillet" in checks:
        sheet.topic("pin_fillet")
        with sheet.aside():
            _pin_fillet(sheet, real, steel, checks["pin_fillet"])
    sheet.topic("demands")
    sheet.checks(checks[demand.name] for demand in evaluation.duty.demands)
    sheet.topic("overload")
    for name in real.static_stresses:
        with sheet.aside():
            _overload(sheet, real, name, checks[name], steel)
    sheet.topic("plain_bearings")
    with sheet.aside():
        _pressures(sheet, real, checks)
    sheet.topic("shaft_fit")
    sheet.checks(checks.values(), decided=True)


def _nearest(values: Iterable[Real], wanted: float) -> int:
    """Which load case a check took, by a term that it records."""
    return int(np.argmin([abs(term_of(each).value - wanted) for each in values]))


def _worst_row(sheet: Worksheet, check: Check) -> int:
    return int(np.argmin(np.abs(sheet.evaluation.duty.angles - worst_angle(check))))


def _section(sheet: Worksheet, real: ShaftLoads, section: Section, steel: Traced, check: Check) -> None:
    handbook = sheet.press.spec.method == "handbook"
    evaluated = sheet.evaluation.checks[check.name]
    row, recorded = _worst_row(sheet, evaluated), evaluated.record()["terms"]
    units = [case.section(section, handbook) for case in real.cases]
    sums = [np.ravel(each.bending + each.torque + each.shear)[row] for each in units]
    case = _nearest(sums, recorded["U_b"] + recorded["U_t"] + recorded["U_q"])
    sheet.give("worst_angle", worst_angle(evaluated))
    with sheet.aside():
        _loaded_section(sheet, loads_at(sheet, worst_angle(evaluated), case), section, steel, check)


def _loaded_section(
    sheet: Worksheet, loads: ShaftLoads, section: Section, steel: Traced, check: Check
) -> None:
    settings, handbook = sheet.press.settings, sheet.press.spec.method == "handbook"
    unit, joint = section_loads(sheet, loads, section, handbook), loads.shape.joint(section)
    if joint and term_of(unit.diameter).args:
        diameter = sheet.give("spline_diameter", unit.diameter)
    else:
        diameter = sheet.derive("section_diameter", unit.diameter)
    if section.notch == "keyway":
        notch = joint.notch(steel.ultimate) if joint else fatigue.keyway(steel.ultimate)
        weakened = weakening(sheet, notch, "table 9.6", steel, diameter)
    else:
        ratio = sheet.derive("fillet_ratio", loads.shape.fillet / diameter)
        notch = fatigue.fillet(ratio, steel.ultimate)
        weakened = weakening(sheet, notch, "table 9.4;table 9.5", steel, diameter, settings.fillet_hardening)
    kind = "pin" if section.kind == "middle" else section.kind
    given = settings.given(f"phi_sigma_{kind}"), settings.given(f"phi_tau_{kind}")
    unit = SectionLoads(diameter, unit.bending, unit.torque, unit.shear)
    _permissible_force(sheet, check, unit, weakened, steel, given)


def _permissible_force(
    sheet: Worksheet, check: Check, unit: SectionLoads, weakened: Notch, steel: Traced, given: tuple[Any, Any]
) -> None:
    """A strength constant that is ``given`` replaces the computed one."""
    constants = fatigue.strength_constants(weakened, steel, sheet.press.spec.reverse_load)
    phi_sigma, phi_tau = (
        sheet.give(name, own, source="brief") if own else sheet.derive(name, computed)
        for name, own, computed in zip(("phi_sigma", "phi_tau"), given, constants, strict=True)
    )
    terms = {"d": unit.diameter, "U_b": unit.bending, "U_t": unit.torque, "U_q": unit.shear}
    sheet.check(check, terms | {"Φσ": phi_sigma, "Φτ": phi_tau, "σ₋₁": steel.bending_endurance})


def _pin_fillet(sheet: Worksheet, real: ShaftLoads, steel: Traced, check: Check) -> None:
    scheme, evaluated = sheet.layout.scheme, sheet.evaluation.checks[check.name]
    row, recorded = _worst_row(sheet, evaluated), evaluated.record()["terms"]
    paths = {web: scheme.torque_paths[scheme.webs[web][0]] for web in shaft_strength.throw_webs(scheme)}
    sums = {
        (web, number): np.ravel(case.web_moments[web] + case.torque(path) + real.shape.throw(web).factor)[row]
        for web, path in paths.items()
        for number, case in enumerate(real.cases)
    }
    web, case = list(sums)[_nearest(sums.values(), recorded["U_b"] + recorded["U_t"] + recorded["K"])]
    sheet.give("worst_angle", worst_angle(evaluated))
    loads = loads_at(sheet, worst_angle(evaluated), case)
    shape = loads.shape
    bending = bending_at(sheet, loads, shape.position(Point(web, 0.5)), loads.web_moments[web])
    unit = SectionLoads(shape.pin, bending, sheet.derive("unit_torque", loads.torque(paths[web])), 0.0)
    names = ("throw_gap", "throw_web", "fillet_ratio", "throw_width")
    throw = Throw(*(sheet.derive(name, share) for name, share in zip(names, shape.throw(web), strict=True)))
    factor = sheet.derive("throw_factor", throw.factor, decided=True)
    notch = Notch(factor, fatigue.fillet(throw.fillet, steel.ultimate).torsion)
    weakened = weakening(sheet, notch, "table 9.5", steel, shape.pin, sheet.press.settings.fillet_hardening)
    unit = SectionLoads(unit.diameter, unit.bending, unit.torque, sheet.derive("unit_shear", unit.shear))
    _permissible_force(sheet, check, unit, weakened, steel, (None, None))


def _hardest(sheet: Worksheet, by_place: dict[Any, Real]) -> tuple[Any, int]:
    """Of some loads per unit slide force, the place and the duty's row at which the work gives most."""
    loads = {place: np.ravel(sheet.evaluation.duty.working_force * load) for place, load in by_place.items()}
    place = max(loads, key=lambda each: loads[each].max())
    return place, int(np.flatnonzero(~(loads[place] < loads[place].max()))[-1])


def _loaded(sheet: Worksheet, row: int, case: int) -> ShaftLoads:
    angle = sheet.evaluation.duty.angles[row]
    sheet.give("worst_angle", angle)
    return loads_at(sheet, angle, case)


def _overload(sheet: Worksheet, real: ShaftLoads, name: str, check: Check, steel: Traced) -> None:
    case, row = _hardest(
        sheet, {number: each.static_stresses[name][1] for number, each in enumerate(real.cases)}
    )
    loads, scheme = _loaded(sheet, row, case), sheet.layout.scheme
    if name == "overload":
        stresses = {
            own: fatigue.equivalent_stress(*vars(unit).values()) for own, unit in loads.sections.items()
        }
        section = max(scheme.sections, key=lambda each: float(stresses[each.name]))
        unit = section_loads(sheet, loads, section, handbook=False)
        if loads.shape.joint(section) and term_of(unit.diameter).args:
            sheet.give("spline_diameter", unit.diameter)
        stress = fatigue.equivalent_stress(*vars(unit).values())
    else:
        web = max(loads.web_moments, key=lambda each: float(loads.web_moments[each]))
        bending_at(sheet, loads, loads.shape.position(Point(web, 0.5)), loads.web_moments[web])
        stress = loads.static_stresses[name][1]
    stress = sheet.derive(f"{name}_stress", force_at(sheet, row) * stress, decided=True)
    sheet.check(check, {"σт": steel.yield_strength, "σ": stress})


def _pressures(sheet: Worksheet, real: ShaftLoads, checks: dict[str, Check]) -> None:
    scheme = sheet.layout.scheme
    shape = ShaftShape(sheet.press, scheme, sheet.state)
    _, row = _hardest(sheet, {"pin": real.rod})
    loads = _loaded(sheet, row, 0)
    bearings = shaft_strength.plain_bearing_loads(loads)
    pin_load, lengths = (
        force_at(sheet, row) * bearings["pin"][0],
        [length for _, _, length in bearings.values()],
    )
    _bearing(sheet, checks, "pin", pin_load, lengths.pop(), shape.pin, shape.rod_bearing)
    kinds = [("journal", ShaftLoads.bush_loads if scheme.block else ShaftLoads.reactions, lengths)]
    if scheme.block:
        kinds.append(
            ("axle_end", ShaftLoads.reactions, [sheet.state["journal_length"]] * len(scheme.supports))
        )
    for name, loads_on, own_lengths in kinds:
        line_loads = {
            (case, number): load / float(own_lengths[number])
            for case, each in enumerate(real.cases)
            for number, load in enumerate(loads_on(each))
        }
        (case, number), row = _hardest(sheet, line_loads)
        unit = loads_on(_loaded(sheet, row, case))[number]
        is_bush = scheme.block and name == "journal"
        load = force_at(sheet, row) * sheet.derive(
            "unit_bush_load" if is_bush else "unit_reaction", unit, number + 1
        )
        _bearing(sheet, checks, name, load, own_lengths[number], shape.journal, shape.journal)


def _bearing(
    sheet: Worksheet,
    checks: dict[str, Check],
    name: str,
    load: Real,
    length: Real,
    diameter: Real,
    sliding: Real,
) -> None:
    line_load = sheet.derive(f"{name}_load", load) / sheet.derive("bearing_length", length)
    pressure = sheet.check(checks[f"{name}_pressure"], {"F/l": line_load, "d": diameter})
    if check := checks.get(f"{name}_pv"):
        if not term_of(sliding).step:
            sliding = sheet.give("rod_bearing", sliding)
        speed = sheet.derive("sliding_speed", surface_speed_mps(sliding, sheet.press.rate))
        sheet.check(check, {"p": pressure, "v": speed})
