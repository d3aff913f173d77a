"""The steps of a cycle's energy, of the motor and of the flywheel."""

from dataclasses import replace

from crankpress.model.analysis.steps.belts import belt_drive, motor_of
from crankpress.model.analysis.steps.terms import Traced
from crankpress.model.analysis.steps.worksheet import Worksheet
from crankpress.model.basics.solids import ring
from crankpress.model.basics.units import JOULE, METRE
from crankpress.model.parts import energy, gears
from crankpress.model.parts.energy import Cycle
from crankpress.model.parts.flywheel import SizedFlywheel


def _index(sheet: Worksheet, number: int) -> object:
    """Only operations are numbered."""
    return number if sheet.press.spec.operations else ""


def work_and_motor(sheet: Worksheet) -> None:
    press, state = sheet.press, sheet.state
    sheet.topic("losses")
    sheet.derive("stiffness", energy.frame_stiffness(press))
    sheet.derive("idle_stroke_work", energy.idle_work_j(press))
    sheet.derive("idling", energy.idling_kw(press))
    for number, run in enumerate(press.runs, 1):
        index, graph = _index(sheet, number), run.load_graph
        sheet.topic("operation_work" if index else "work", index)
        if not press.spec.work:
            graph.useful_work = sheet.give("useful_work", graph.useful_work / JOULE, index) * JOULE
        graph.peak_force = sheet.give("peak_force", graph.peak_force, index)
        graph.rod_force_integral = sheet.give("rod_force_integral", graph.rod_force_integral, index)
        if graph.joint_friction_work:
            graph.joint_friction_work = sheet.give("joint_friction_work", graph.joint_friction_work, index)
        sheet.derive("elastic_work", energy.elastic_work_j(run), index)
        sheet.works.append(sheet.derive("work_j", energy.working_stroke_j(run, state["friction_arm"]), index))
    if len(sheet.works) == 1:
        sheet.supply("work_j", sheet.works[0])
    if "motor" not in sheet.evaluation.parts:
        return
    sheet.topic("motor")
    cycle = cycle_of(sheet)
    for number, run in enumerate(cycle.runs, 1):
        sheet.name("gears_efficiency", run.gear_efficiency)
        sheet.derive("cycle_time", run.time_s, _index(sheet, number))
        sheet.derive("mean_power", run.mean_power_kw, _index(sheet, number))
    sheet.computed_check(cycle.motor_check(state["motor_power"]))
    motor_of(sheet)


def cycle_of(sheet: Worksheet) -> Cycle:
    """Each of its runs has the work that was derived for it."""
    cycle = Cycle.of(sheet.layout, sheet.state)
    vars(cycle)["_several_runs"] = [
        Cycle(run, cycle.stages, work, 0.0 if run.continuous else cycle.engagement_j)
        for run, work in zip(sheet.press.runs, sheet.works, strict=False)
    ]
    return cycle


def gear_ratio(sheet: Worksheet) -> Traced:
    ratio = sheet.name("gear_ratio", gears.ratio(sheet.state, sheet.layout.stages))
    sheet.supply("gear_ratio", ratio)
    return ratio


def flywheel(sheet: Worksheet) -> None:
    state = sheet.state
    sheet.topic("flywheel_needed")
    belt, cycle = belt_drive(sheet), cycle_of(sheet)
    sized = SizedFlywheel(cycle, belt, gear_ratio(sheet), sizes={}, given=state)
    needed = sized.needed
    sheet.derive("flywheel_speed", needed.speed)
    sheet.derive("total_slip", needed.slip)
    sheet.name("slowdown", needed.slowdown)
    sheet.give("deficit", needed.deficit_j)
    sheet.give("lag", needed.lag_s)
    sheet.topic("flywheel_rim")
    sheet.derive("rim_speed", sized.speed_mps)
    density = sheet.give("casting_density", sized.density * METRE**3) / METRE**3
    sized.rim = replace(sized.rim, density=density)
    sheet.derive("rim_mass", ring(density, belt.flywheel, sized.bore, sized.width).mass_kg)
    sheet.derive("web_mass", ring(density, sized.bore, 0.0, sized.web).mass_kg)
    sheet.derive("flywheel_inertia", sized.body.inertia_kgm2)
    part = sized.part()
    sheet.derive("stored_energy", part.figures["stored_energy_j"])
    sheet.derive("run_up", part.figures["run_up_s"])
    sheet.checks([*part.checks, *sheet.part("flywheel").checks[len(part.checks) :]])
