"""The drive as a whole: its arrangement, its stroke rate, and the figures that belong to no one part."""

from collections.abc import Iterator

import numpy as np

from crankpress.model.basics.checks import Check, Declaration, Part
from crankpress.model.basics.units import JOULE, KNM, KW, Real
from crankpress.model.component import Component, Supply
from crankpress.model.parts import energy, gears
from crankpress.model.parts.belts import BELT_VARIABLES, BeltDrive
from crankpress.model.press.press import Press
from crankpress.model.press.variables import MOST_STAGES, Variable
from crankpress.model.state import State

BY_SPEEDS = Declaration(
    reads=("motor_speed", "motor_pulley", "flywheel_diameter", "pinion_teeth", "wheel_teeth", "gear_ratio")
)


class Drive(Component):
    name = "drive"
    # The test of the clearances reads every part.
    declares = Declaration()
    variables = (
        Variable.count("gear_stages", "Gear stages", "", 0, MOST_STAGES),
        Variable.count(
            "clutch_shaft", "Shaft that carries the clutch (0 is the main shaft)", "", 0, MOST_STAGES
        ),
    )

    def needs(self) -> list[str]:
        return []

    def uses(self) -> list[str]:
        return ["design_torque", "engagement_j", "gear_ratio", *BELT_VARIABLES]

    def supplies(self) -> Iterator[Supply]:
        stages = self.layout.stages
        yield Supply(
            gives=["gear_ratio"],
            needs=gears.ratio_names(stages),
            compute=lambda state: {"gear_ratio": gears.ratio(state, stages)},
        )
        yield Supply(
            gives=["overspeed"],
            needs=["gear_ratio", *BELT_VARIABLES],
            compute=lambda state: {
                "overspeed": overspeed(BeltDrive.of(self.press, state), state["gear_ratio"])
            },
        )

    def assess(self, state: State) -> Part:
        press, part = self.press, Part()
        if "design_torque" in state:
            part.figures = {
                "design_torque_knm": state["design_torque"] / KNM,
                "friction_arm_mm": state["friction_arm"],
                "useful_work_j": press.spec.work or press.load_graph.useful_work / JOULE,
                "working_stroke_j": energy.Cycle(press, 0, state["work_j"], 0.0).heaviest_run.work_j,
                "idle_work_j": energy.idle_work_j(press),
            }
        if all(name in state for name in ("gear_ratio", *BELT_VARIABLES)):
            flywheel_rpm = BeltDrive.of(press, state).flywheel_rpm
            part.checks = [rate_check(press, flywheel_rpm, state["gear_ratio"])]
            part.figures["rate_rpm"] = flywheel_rpm / state["gear_ratio"]
            part.figures["idle_rate_rpm"] = idle_rate(BeltDrive.of(press, state), state["gear_ratio"])
        if "engagement_j" in state:
            cycle = energy.Cycle.of(self.layout, state).heaviest_run
            part.figures |= {
                "engagement_j": cycle.engagement_j,
                "cycle_s": cycle.time_s,
                "energy_per_stroke_j": cycle.mean_power_kw * KW * cycle.time_s,
            }
        return part


def idle_rate(belt: BeltDrive, gear_ratio: Real) -> Real:
    """The strokes a minute at the speed that the flywheel has between strokes."""
    return belt.flywheel_rpm / gear_ratio * energy.idle_speed(belt.press.nominal, belt.power_kw, belt.motor)


def overspeed(belt: BeltDrive, gear_ratio: Real) -> Real:
    """How much faster than the brief's rate the clutch and brake work. A slower drive gains nothing."""
    return np.maximum(idle_rate(belt, gear_ratio) / belt.press.rate, 1.0)


def rate_check(press: Press, flywheel_rpm: Real, gear_ratio: Real) -> Check:
    """The error of the stroke rate, which step 4 of section 9.1 limits after equation 9.4.

        |n_real/n − 1| ≤ tolerance,   n_real = n_flywheel/i

    Args:
        press: Gives n, the rate that was asked for, in strokes/min.
        flywheel_rpm: n_flywheel, after the belts' slip, in 1/min.
        gear_ratio: i, of all gear stages together.

    Returns:
        The check, with no unit.
    """
    real = flywheel_rpm / gear_ratio
    return Check(
        "drive.rate",
        "Error of the stroke rate",
        np.abs(real / press.rate - 1),
        press.settings.rate_tolerance,
        equation="9.4",
        formula="|{n_real}/{n} − 1|",
        terms={"n_real": real, "n": press.rate},
        geometry=True,
        declares=BY_SPEEDS,
    )


def flywheel_speeds(press: Press, gear_ratio: Real, utilisation: float = 1.0) -> tuple[Real, Real]:
    """The speeds in 1/min, a hair apart, outside which ``rate_check`` is used beyond a ``utilisation``."""
    tolerance = press.settings.rate_tolerance * utilisation + 1e-9
    return press.rate * gear_ratio * (1 - tolerance), press.rate * gear_ratio * (1 + tolerance)
