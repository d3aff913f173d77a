"""The steps of the linkage: the slide's travel, the torque arm and the design torque."""

from dataclasses import replace

import numpy as np

from crankpress.model.analysis.steps.terms import Traced
from crankpress.model.analysis.steps.worksheet import Worksheet
from crankpress.model.basics.checks import Check
from crankpress.model.basics.units import METRE, RPM, Real
from crankpress.model.press.duty import crank_friction_arm, rod_bearing_diameter
from crankpress.model.press.linkage import KnuckleJoint, Motion


def kinematics(sheet: Worksheet) -> None:
    press, linkage = sheet.press, sheet.press.linkage
    sheet.topic("kinematics")
    if isinstance(linkage, KnuckleJoint):
        sheet.derive("link", linkage.link)
        sheet.derive("joint_friction", linkage.joint_friction)
        radius = sheet.derive("crank_radius", linkage.crank_radius, source="derived")
    else:
        radius = sheet.derive("crank_radius", linkage.crank_radius)
    vars(linkage)["crank_radius"] = radius
    if press.spec.least_stroke:
        sheet.derive("bush_eccentricity", press.bush_eccentricity)
        sheet.derive("throw", press.throw)
    speed = sheet.derive("crank_speed", press.rate * RPM)
    motion = motion_at(sheet, press.nominal_angle)
    sheet.derive("nominal_underrun", motion.travel)
    sheet.derive("slide_speed", motion.ideal_arm * speed / METRE)


def motion_at(sheet: Worksheet, angle: Real) -> Motion:
    """The linkage at one crank angle."""
    linkage, nominal = sheet.press.linkage, sheet.press.nominal_angle
    symbol = nominal if np.isclose(angle, nominal, rtol=1e-9) else sheet.give("angle", angle)
    motion: Traced = replace(linkage.motion(symbol), angle=symbol)
    if isinstance(linkage, KnuckleJoint):
        if (tilt := motion.travel.find("cos")) is not None:
            sheet.name("link_tilt", tilt.args[0])
        sheet.name("joint_arm", motion.joint_arm)
        sheet.name("rod_force", motion.rod_force)
    sheet.name("ideal_arm", motion.ideal_arm)
    return motion


def torque_arm_at(sheet: Worksheet, angle: Real) -> tuple[Motion, Traced]:
    motion = motion_at(sheet, angle)
    return motion, sheet.derive("torque_arm", motion.torque_arm(sheet.state["friction_arm"]))


def worst_angle(check: Check) -> float:
    """Of a check over crank angles, in radians."""
    return float(np.radians(check.record()["terms"]["α"]))


def force_at(sheet: Worksheet, row: int) -> Traced:
    """The force of the work at one of the duty's angles."""
    force = sheet.evaluation.duty.working_force[row, 0]
    return sheet.press.force if force == sheet.press.force else sheet.give("working_force", force)


def rod_bearing(sheet: Worksheet) -> list[Traced]:
    """The diameter of a bush that adjusts the stroke, which is rounded to a standard size."""
    diameter = rod_bearing_diameter(sheet.press, sheet.state["pin_diameter"])
    return [sheet.give("rod_bearing", diameter)] if sheet.press.spec.least_stroke else []


def design_torque(sheet: Worksheet) -> None:
    press, state, duty = sheet.press, sheet.state, sheet.evaluation.duty
    sheet.topic("torque")
    arm = crank_friction_arm(press, state["journal_diameter"], state["pin_diameter"])
    sheet.supply("friction_arm", sheet.derive("friction_arm", arm, using=rod_bearing(sheet)))
    torque_arm_at(sheet, press.nominal_angle)
    row = int(np.argmax(duty.working_force * duty.motion.torque_arm(sheet.evaluation.state["friction_arm"])))
    _, torque_arm = torque_arm_at(sheet, duty.angles[row])
    sheet.supply("design_torque", sheet.derive("design_torque", force_at(sheet, row) * torque_arm))
