"""The steps of a countershaft and of the rolling bearings."""

import numpy as np

from crankpress.model.analysis.steps.notches import weakening
from crankpress.model.analysis.steps.shaft_sizes import steel_of
from crankpress.model.analysis.steps.terms import Traced, term_of
from crankpress.model.analysis.steps.worksheet import Worksheet
from crankpress.model.basics import fatigue
from crankpress.model.basics.checks import Check
from crankpress.model.basics.materials import COUNTERSHAFT_STEELS
from crankpress.model.basics.units import KNM
from crankpress.model.parts import countershaft
from crankpress.model.parts import free_wheel as free
from crankpress.model.parts.countershaft import LoadedCountershaft
from crankpress.model.parts.countershaft_shape import CountershaftShape
from crankpress.model.parts.hubs import Joint

_PROPERTIES = ("ultimate", "yield_strength", "bending_endurance", "psi_sigma", "psi_tau")
_DIAGRAM_POINTS = 121


def shaft(sheet: Worksheet, number: int) -> None:
    state = sheet.state
    loaded = LoadedCountershaft(CountershaftShape(sheet.layout, number, state), state[f"bearing_{number}"])
    sheet.topic("countershaft_loads", number)
    _loads(sheet, loaded)
    sheet.topic("countershaft_strength", number)
    joint = state[f"countershaft_joint_{number}"]
    part = loaded.part(state[f"countershaft_steel_{number}"], joint)
    checks = {check.name.removeprefix(f"{loaded.key}."): check for check in part.checks}
    _strength(sheet, loaded, checks)
    kind = np.ravel(loaded.bearing.column("kind"))[0]
    for name, limit in (("slope", None), ("bearing_slope", getattr(sheet.press.settings, f"{kind}_slope"))):
        sheet.check(checks[name], {"θ": sheet.give(name, checks[name].terms["θ"])}, limit=limit)
    sheet.topic("rolling_bearings", number)
    sheet.name("thrust", loaded.thrust)
    share = sheet.derive("mean_share", state["mean_torque"] / state["design_torque"])
    for side, load in enumerate(loaded.bearing_loads(share), 1):
        sheet.derive("mean_bearing_load", load, side)
    _bearings(sheet, checks["bearing_load"], checks["bearing_life"])
    sheet.topic("countershaft_fit", number)
    sheet.checks(checks.values(), decided=True)
    sheet.diagrams[loaded.key] = _diagram(sheet, number)


def _loads(sheet: Worksheet, loaded: LoadedCountershaft) -> None:
    shape, number = loaded.shape, loaded.shape.shaft
    sheet.derive("shaft_speed", loaded.speed_rpm, number)
    sheet.derive("shaft_torque", loaded.torque, number)
    sheet.name("pinion_torque", loaded.pinion_torque)
    sheet.derive("middle_diameter", shape.middle)
    for side, place in enumerate(loaded.beam.supports, 1):
        sheet.derive("bearing_place", place, side)
    sheet.give("pinions_mass", shape.pinions.mass_kg)
    if shape.carried.pair:
        sheet.give("wheels_mass", shape.next_wheels.mass_kg)
    for index, case in enumerate(loaded.cases, 1):
        if case.kind != "couple":
            sheet.give(f"{case.kind}_place", case.forces[0][0], index)
        if case.working and case.steady:
            sheet.derive(f"{case.kind}_force", case.working, index)
            sheet.derive(f"{case.kind}_weight", case.steady, index)
        sheet.derive(f"{case.kind}_total", case.working + case.steady, index)
        for side in (2, 1):
            sheet.name("share_of_bearing", -case.forces[side - 3][1], f"{index}.{side}")
    for side, load in enumerate(loaded.bearing_loads(1.0), 1):
        sheet.derive("bearing_load", load, side)


def _strength(sheet: Worksheet, loaded: LoadedCountershaft, checks: dict[str, Check]) -> None:
    press, state, number = sheet.press, sheet.state, loaded.shape.shaft
    steel = COUNTERSHAFT_STEELS.properties(state[f"countershaft_steel_{number}"], loaded.shape.diameter)
    steel = steel_of(sheet, steel, "table 9.3", _PROPERTIES)
    joint = Joint(state[f"countershaft_joint_{number}"], loaded.shape.diameter)
    notches = countershaft.notches(press.settings, steel, joint)
    for name in ("static", "keyway", "shoulder"):
        terms = dict(checks[name].terms)
        terms["M"] = sheet.derive("bending_moment", terms["M"], decided=True)
        if term_of(terms["d"]).args and not sheet.has_symbol(terms["d"]):
            terms["d"] = sheet.give("spline_diameter", terms["d"])
        if name in notches:
            source = "table 9.6" if name == "keyway" else "table 9.4;table 9.5"
            weakened = weakening(sheet, notches[name], source, steel, terms["d"])
            factors = fatigue.cycle_factors(weakened, steel, reversed_bending=press.spec.method == "full")
            terms["K_σ"] = sheet.derive(
                "cycle_in_bending", factors.bending, source="9.27" if press.spec.method != "full" else ""
            )
            terms["K_τ"] = sheet.derive("cycle_in_torsion", factors.torsion)
        sheet.check(checks[name], terms | {"σт": steel.yield_strength, "σ₋₁": steel.bending_endurance})


def _bearings(sheet: Worksheet, load: Check, life: Check) -> None:
    service = sheet.give("service_factor", load.terms["K_б·K_т"])
    source = "fitted" if sheet.press.bearings.is_generic else "catalogue"
    static = sheet.give("static_rating", load.limit, source=source)
    given: dict[str, Traced] = {"K_б·K_т": service}
    given |= {symbol: sheet.give(row, load.terms[symbol]) for symbol, row in (("X_0", "x0"), ("Y_0", "y0"))}
    sheet.check(load, given, limit=static, decided=True)
    given = {"C": sheet.give("dynamic_rating", life.terms["C"], source=source)}
    given["P"] = sheet.derive("equivalent_load", life.terms["P"], using=[service], decided=True)
    sheet.check(life, given | {"m": sheet.give("life_exponent", life.terms["m"])})


def free_wheel(sheet: Worksheet) -> None:
    sheet.topic("wheel_bearings")
    loads = free.wheel_loads(sheet.layout, sheet.state, sheet.state["wheel_bearing"])
    if loads.carried.pair:
        sheet.give("free_wheel_mass", loads.wheel.body.mass_kg)
    sheet.give("free_hub_length", loads.wheel.hub_length)
    if loads.carried.pair and sheet.press.gear_teeth == "helical":
        sheet.give("hub_span", loads.span)
    share = sheet.give("hub_share", loads.share)
    sheet.derive("steady_load", loads.steady, using=[share])
    if loads.carried.pair:
        sheet.derive("peak_load", loads.peak, using=[share])
    checks = sheet.part("wheel_bearings").checks
    _bearings(sheet, checks[0], checks[1])
    sheet.checks(checks)


def _diagram(sheet: Worksheet, number: int) -> dict[str, list[float]]:
    """The places of the bearings and of the loads, and the bending moment along the shaft."""
    state = sheet.evaluation.state
    loaded = LoadedCountershaft(
        CountershaftShape(sheet.evaluation.layout, number, state), state[f"bearing_{number}"]
    )
    supports = np.array(loaded.beam.supports, dtype=float).ravel()
    loads = {
        index: float(term_of(case.forces[0][0]))
        for index, case in enumerate(loaded.cases, 1)
        if case.kind != "couple"
    }
    ends = [*supports, *loads.values()]
    places = np.union1d(np.linspace(min(ends), max(ends), _DIAGRAM_POINTS), ends)
    return {
        "supports_mm": supports.tolist(),
        "loads": list(loads),
        "loads_mm": list(loads.values()),
        "x_mm": places.tolist(),
        "bending_knm": np.divide(loaded.largest_moment([places]), KNM).tolist(),
    }
