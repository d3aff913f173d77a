"""The steps of the clutch and the brake, and of the energy that they start and stop."""

from crankpress.model.analysis.steps.belts import idle_speed
from crankpress.model.analysis.steps.energy import gear_ratio
from crankpress.model.analysis.steps.terms import Traced
from crankpress.model.analysis.steps.worksheet import Worksheet
from crankpress.model.parts import clutch, countershaft_shape, drive, gears
from crankpress.model.parts.clutch_capacity import friction_capacity
from crankpress.model.press import slide


def clutch_and_brake(sheet: Worksheet) -> None:
    press, state, layout = sheet.press, sheet.state, sheet.layout
    sheet.topic("engagement")
    if "overspeed" in state:
        belt = idle_speed(sheet)
        sheet.derive("idle_rate", drive.idle_rate(belt, gear_ratio(sheet)))
        sheet.supply("overspeed", sheet.derive("overspeed", drive.overspeed(belt, state["gear_ratio"])))
    sheet.name("clutch_ratio", gears.ratio(state, layout.clutch_shaft))
    unit: Traced = (
        clutch.bought_unit(layout, state) if press.spec.clutches else clutch.designed_unit(layout, state)
    )
    if press.settings.given("driven_inertia") is None:
        if "shaft_inertia" in state:
            for shaft, inertia in countershaft_shape.driven_inertias(layout, state, layout.clutch_shaft):
                sheet.give("countershaft_inertia" if shaft else "slow_wheel_inertia", inertia, shaft or "")
            sheet.derive("driven_energy", unit.load.driven_j)
        if press.spec.clutches:
            sheet.give("bought_inertia", unit.listed["inertia_kgm2"])
        else:
            for name, body in (("clutch", unit.clutch), ("brake", unit.brake)):
                sheet.name(f"{name}_mass", body.mass_kg)
                sheet.name(f"{name}_inertia", body.inertia_kgm2)
        if press.spec.safety_coupling != "none":
            sheet.give("coupling_inertia", unit.guard.body.inertia_kgm2)
    if "clutch_mass_kg" in state:
        source = "catalogue" if press.spec.clutches else "derived"
        sheet.supply("clutch_mass_kg", sheet.derive("clutch_mass_kg", unit.mass_kg, source=source))
    stopped = sheet.derive("stopped_j" if press.continuous else "engagement_j", unit.stopped_j)
    sheet.supply("stopped_j", stopped)

    sheet.topic("clutch")
    sheet.derive("clutch_torque", unit.torque)
    by_air = [check for check in unit.checks if check.name.endswith(".air")]
    sheet.checks(check for check in unit.clutch_checks if not check.name.endswith(".air"))
    figures = unit.brake_part().figures
    if "brake" in sheet.evaluation.parts:
        sheet.topic("brake")
        sheet.name("moving_mass", slide.mass_kg(press))
        sheet.derive("weight_moment", slide.weight_moment(press))
        sheet.derive("crank_inertia", unit.stop.inertia_kgm2)
        sheet.derive("idle_crank_speed", unit.stop.speed)
        sheet.checks(check for check in unit.brake_checks if not check.name.endswith(".air"))
        sheet.derive("stop_time", figures["stopping_time_s"])
    if by_air:
        sheet.topic("air")
        sheet.derive("spring_force", figures["spring_force_n"])
        if press.spec.clutch != "jaw":
            force = friction_capacity(layout, state["clutch_radius"], state["clutch_faces"], unit.torque)[2]
            sheet.derive("closing_force", force, using=[press.settings.clutch_pressure])
        sheet.checks(check for check in by_air if check.name in sheet.evaluation.checks)
