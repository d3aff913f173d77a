"""The motor."""

from functools import reduce

import numpy as np

from crankpress.model.basics import series
from crankpress.model.basics.checks import Part
from crankpress.model.basics.units import Real
from crankpress.model.component import Component
from crankpress.model.parts.energy import Cycle, motor_curve, peak_torque
from crankpress.model.press.variables import Variable
from crankpress.model.state import State


class Motor(Component):
    name = "motor"
    variables = (
        Variable(
            "motor_power",
            "Rated motor power",
            "N",
            unit="kW",
            least=0.05,
            most=5000,
            sizes=series.MOTOR_POWERS_KW,
        ),
        Variable("motor_speed", "Rated motor speed", "n", unit="1/min", least=300, most=3599),
    )

    def needs(self) -> list[str]:
        return ["work_j", "engagement_j", "motor_power", "motor_speed"]

    def assess(self, state: State) -> Part:
        return motor_part(Cycle.of(self.layout, state), state["motor_power"], state["motor_speed"])


def motor_part(cycle: Cycle, power_kw: Real, speed_rpm: Real) -> Part:
    press = cycle.press
    part = Part([cycle.motor_check(power_kw)])
    part.weigh("motor", press.motors.mass_kg(power_kw, speed_rpm), press.prices["motor"])
    curve = motor_curve(press, power_kw, speed_rpm)
    drop = reduce(np.maximum, (run.slowdown(power_kw, curve) for run in cycle.runs))
    part.figures = {
        "peak_power_kw": power_kw * peak_torque(press, power_kw, curve, drop),
        "breakdown_ratio": curve.breakdown,
        "mean_power_kw": reduce(np.maximum, (run.mean_power_kw for run in cycle.runs)),
        "synchronous_rpm": press.motors.synchronous_rpm(speed_rpm),
        "slip": curve.slip,
    }
    return part
