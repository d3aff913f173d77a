"""The steps of the belt drive, and of the motor's curve that it is tensioned for."""

from crankpress.model.analysis.steps import quantities
from crankpress.model.analysis.steps.terms import Traced, symbol_of
from crankpress.model.analysis.steps.worksheet import Worksheet
from crankpress.model.basics.units import METRE
from crankpress.model.elements.induction import MotorCurve
from crankpress.model.parts import belts, drive, energy
from crankpress.model.parts.belts import BeltDrive


class _TracedBelts(BeltDrive):
    def printed(self, column: str) -> Traced:
        value, name = super().printed(column), f"belt_{column}"
        return symbol_of(quantities.quantity(name, value)) if quantities.is_listed(name) else value


def motor_of(sheet: Worksheet) -> MotorCurve:
    press, power, speed = sheet.press, sheet.state["motor_power"], sheet.state["motor_speed"]
    curve = energy.motor_curve(press, power, speed)
    synchronous = symbol_of(quantities.quantity("synchronous_speed", press.motors.synchronous_rpm(speed)))
    sheet.derive("motor_slip", curve.slip, using=[synchronous])
    return curve


def belt_drive(sheet: Worksheet) -> BeltDrive:
    """With its speeds, and what the motor's curve allows."""
    belt, press = _TracedBelts.of(sheet.press, sheet.state), sheet.press
    sheet.derive("belt_ratio", belt.ratio)
    sheet.derive("flywheel_rpm", belt.flywheel_rpm)
    curve = motor_of(sheet)
    source = "" if press.motors.is_generic else "catalogue"
    breakdown: Traced = symbol_of(quantities.quantity("breakdown", curve.breakdown, source=source))
    vars(belt)["motor"] = curve = curve._replace(breakdown=breakdown)
    sheet.derive("breakdown_slips", curve.breakdown_slips)
    sheet.derive("idling", energy.idling_kw(press))
    sheet.derive("idling_load", energy.idling_load(press, belt.power_kw))
    sheet.name("breakdown_drop", energy.breakdown_drop(press, belt.power_kw, curve))
    return belt


def idle_speed(sheet: Worksheet) -> BeltDrive:
    belt = belt_drive(sheet)
    sheet.name("idling_slips", belt.motor.slips(energy.idling_load(sheet.press, belt.power_kw)))
    sheet.derive("idle_speed", energy.idle_speed(sheet.press, belt.power_kw, belt.motor))
    return belt


def belts_of(sheet: Worksheet) -> None:
    press, state = sheet.press, sheet.state
    sheet.topic("belt_geometry")
    belt = belt_drive(sheet)
    sheet.derive("belt_speed", belt.speed_mps)
    sheet.derive("belt_centres", belt.centres)
    sheet.derive("wrap", belt.wrap_deg)
    sheet.derive("passes", belt.passes)
    sheet.derive("groove_width", belt.groove_width)
    if "gear_ratio" in state:
        sheet.checks([drive.rate_check(press, belt.flywheel_rpm, state["gear_ratio"])])

    sheet.topic("belt_traction")
    vars(belt)["pretension"] = symbol_of(quantities.quantity("pretension", belt.pretension))
    part = belt.part(sheet.layout.stages > 0, state["pulley_support"])
    checks = {check.name.partition(".")[2]: check for check in part.checks}
    sheet.derive("rating_speed", belt.pulley * belt.speed_rpm / METRE)
    sheet.derive("one_belt", belts.rated_power_kw(belt.section, belt.pulley, belt.speed_rpm), decided=True)
    sheet.derive("wrap_factor", belts.wrap_factor(belt.wrap_deg))
    sheet.check(checks["traction"])

    sheet.topic("belt_tension")
    idle_speed(sheet)
    sheet.name("largest_slowdown", energy.slowdown(press, belt.power_kw, belt.motor))
    sheet.derive("peak_power", belt.peak_kw, decided=True)
    sheet.derive("true_wrap", belt.true_wrap, decided=True)
    sheet.derive("grip", belt.grip_n)
    sheet.checks([checks["grip"], checks["peak_grip"]])
    sheet.derive("tension", belt.tension_n)
    sheet.derive("pull", belt.pull)
    sheet.derive("test_force", part.figures["test_force_n"])
    sheet.derive("test_deflection", part.figures["test_deflection_mm"])
    if "belt_pull" in state and sheet.layout.stages:
        sheet.supply("belt_pull", sheet.derive("belt_pull", belt.design_pull, decided=True))

    sheet.topic("belt_wear")
    sheet.checks(part.checks)
