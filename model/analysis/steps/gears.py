"""The steps of a gear stage: its geometry, its factors, and the force that its teeth permit."""

from dataclasses import replace

import numpy as np

from crankpress.model.analysis.steps.formulas import read_formula
from crankpress.model.analysis.steps.motion import torque_arm_at, worst_angle
from crankpress.model.analysis.steps.terms import Traced, term_of
from crankpress.model.analysis.steps.worksheet import Worksheet
from crankpress.model.basics.checks import Check
from crankpress.model.basics.units import surface_speed_mps
from crankpress.model.parts import gears, teeth
from crankpress.model.parts.gear_strength import Mesh, ToothRating
from crankpress.model.parts.teeth import Pair

# The terms of equations 8.3–8.7 that are read from tables, with their rows of ``tables/steps.csv``.
_FROM_TABLES = {
    "k2": "load_concentration",
    "k4": "dynamic_factor",
    "C": "elasticity",
    "φ": "reversal",
    "kε": "overlap_factor",
    "y": "form_factor",
    "σ₋₁": "tooth_endurance",
    "Φσ": "tooth_concentration",
    "[n]": "tooth_safety",
}


def pair_of(sheet: Worksheet, stage: int) -> Pair:
    """With the sizes that the shafts need of it."""
    pair = gears.pair_of(sheet.layout, stage, sheet.state)
    sheet.derive("wheel_diameter", pair.wheel_diameter, stage)
    if term_of(pair.pressure_angle).args:
        sheet.solved("pressure_angle", pair.pressure_angle, stage)
    return pair


def stage(sheet: Worksheet, number: int) -> None:
    layout, state, press = sheet.layout, sheet.state, sheet.press
    sheet.topic("gear_geometry", number)
    pair, before = pair_of(sheet, number), gears.ratio(state, number - 1)
    sheet.derive("stage_ratio", pair.ratio, number)
    sheet.derive("pinion_diameter", pair.pinion_diameter, number)
    sheet.derive("pinion_width", pair.pinion_width, number)
    sheet.derive("centre_distance", pair.centre_distance, number)
    sheet.name("centre_shift", pair.centre_shift)
    sheet.derive("pinion_tips", 2 * gears.pinion_tip_radius(pair))
    sheet.derive("pinion_roots", gears.root_diameter(pair, pair.pinion_diameter, pair.pinion_shift))
    sheet.derive("wheel_tips", pair.wheel_diameter + 2 * gears.wheel_of(layout, number, pair, state).teeth)
    sheet.derive("wheel_roots", gears.root_diameter(pair, pair.wheel_diameter, pair.wheel_shift, pair.sign))
    sheet.name("shaft_speed", press.rate * before, number - 1)
    sheet.derive("pitch_speed", surface_speed_mps(pair.wheel_diameter, press.rate * before))

    mesh, materials = Mesh(layout, number), [state[f"{name}_{number}"] for name in gears.MATERIALS]
    checks = {check.name: check for check in sheet.part(f"gear_{number}").checks}
    for name, rating in mesh.ratings(pair, (materials[0], materials[1]), before).items():
        sheet.topic(name, number)
        with sheet.aside():
            _strength(sheet, mesh, pair, name, rating, checks[f"gear_{number}.{name}"])
    sheet.topic("gear_fit", number)
    sheet.checks(checks.values())


def _strength(sheet: Worksheet, mesh: Mesh, pair: Pair, name: str, rating: ToothRating, check: Check) -> None:
    before = gears.ratio(sheet.state, mesh.stage - 1)
    terms = dict(rating.terms)
    terms |= {
        symbol: sheet.give(row, float(terms[symbol]))
        for symbol, row in _FROM_TABLES.items()
        if symbol in terms
    }
    if "C1" in terms:
        terms["C1"] = sheet.derive("angle_factor", terms["C1"])
        terms["[σк]"] = sheet.give(f"{name}_stress", terms["[σк]"])
        terms["b"] = pair.width if pair.width <= pair.pinion_width else pair.pinion_width
    if "k3" in terms:
        terms["k3"] = _life_factor(sheet, mesh, name, pair, before, terms["k3"])
    torque = sheet.derive(f"{name}_torque", read_formula(rating.formula, terms))
    angle = worst_angle(sheet.evaluation.checks[check.name])
    sheet.give("worst_angle", angle)
    own = {"k_share": sheet.give("load_sharing", check.terms["k_share"]), "M": torque}
    own["m_к"] = torque_arm_at(sheet, angle)[1]
    short = replace(check, formula=check.formula.replace(rating.formula, "{M}"), equation="8.1;8.2")
    sheet.check(short, own)


def _life_factor(
    sheet: Worksheet, mesh: Mesh, check: str, pair: Pair, before: Traced, factor: Traced
) -> Traced:
    stress = "contact" if check == "pitting" else "bending"
    if not term_of(factor).args:
        return sheet.give(f"{stress}_life_factor", factor)
    for gear, loadings in zip(("wheel", "pinion"), mesh.loadings(before, pair.ratio), strict=True):
        if check in ("pitting", f"{gear}_bending"):
            sheet.derive(f"{gear}_loadings", loadings)
    intensity = sheet.give(f"{stress}_intensity", teeth.load_intensity(sheet.press, stress, np.float64(1)))
    return sheet.derive(f"{stress}_life_factor", factor, using=[intensity])
