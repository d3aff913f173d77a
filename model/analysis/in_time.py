"""A design's drive run in time, and what that must show for the design to pass."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from crankpress.model.analysis.dynamics import MotorDrive, Simulation, Stroke, simulate
from crankpress.model.basics.checks import Check, worst_utilisation
from crankpress.model.basics.messages import Message
from crankpress.model.basics.units import RPM, Real
from crankpress.model.evaluation import Evaluation
from crankpress.model.parts import energy

_LOAD_SAMPLES = 120


@dataclass(frozen=True)
class FlywheelTest:
    """``allowed_drop`` is the δ that the flywheel was checked for."""

    drive: MotorDrive
    stroke: Stroke
    allowed_drop: float

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> "FlywheelTest":
        """From ``dataclasses.asdict`` of one, with lists for its arrays."""
        stroke: dict[str, Any] = {
            key: np.array(each) if isinstance(each, list) else each for key, each in stored["stroke"].items()
        }
        return cls(MotorDrive(**stored["drive"]), Stroke(**stroke), stored["allowed_drop"])

    @cached_property
    def simulation(self) -> Simulation:
        return simulate(self.drive, self.stroke)

    @property
    def checks(self) -> list[Check]:
        run, power, origin = self.simulation, self.drive.power_kw, "simulation"
        # A cycle that was cut short by a stall tells nothing of the power or the recovery.
        regained, rms = (0.0, np.inf) if run.stalls else (run.regained_rpm, run.rms_power_kw)
        idle_rpm = self.drive.synchronous_speed / RPM
        left, rated = (max(1 - rpm / idle_rpm, 0) for rpm in (regained, self.drive.flywheel_rpm))
        drop = 1.0 if run.stalls else run.drop
        return [
            Check(
                "flywheel.drop",
                "Drop of the flywheel's speed in a cycle",
                drop,
                self.allowed_drop,
                "",
                origin,
            ),
            Check("flywheel.recovery", "Slip that remains before the next stroke", left, rated, "", origin),
            Check("motor.rms_power", "RMS power of the motor over a cycle", rms, power, "kW", origin),
        ]

    @property
    def warnings(self) -> list[Message]:
        """Each failing check, with what to change."""
        run = self.simulation
        if run.stalls:
            return [Message("simulation.stall")]
        messages = (
            Message("simulation.drop", drop_percent=100 * run.drop, allowed_percent=100 * self.allowed_drop),
            Message("simulation.recovery"),
            Message("simulation.overheating", rms_kw=run.rms_power_kw, rated_kw=self.drive.power_kw),
        )
        return [each for each, check in zip(messages, self.checks, strict=True) if check.utilisation > 1]


def flywheel_test(evaluation: Evaluation, index: int = 0) -> FlywheelTest | None:
    """That of the run which comes nearest to failing it, or fails it most.

    None where the design has no flywheel that could be computed; its own checks then fail.
    """
    checks = evaluation.checks
    if "flywheel.inertia" not in checks:
        return None
    used = checks["flywheel.inertia"].utilisation + checks["motor.power"].utilisation
    if not np.isfinite(np.broadcast_to(used, evaluation.size)[index]):
        return None
    runs = energy.Cycle.of(evaluation.layout, evaluation.state).runs
    tests = [_test_of_run(evaluation, index, run) for run in runs]
    if len(tests) == 1:
        return tests[0]
    return max(tests, key=lambda test: worst_utilisation(test.checks).item())


def _test_of_run(evaluation: Evaluation, index: int, cycle: energy.Cycle) -> FlywheelTest:
    def one(value: Real) -> float:
        return float(np.broadcast_to(value, evaluation.size)[index])

    press, figures, state = cycle.press, evaluation.figures, evaluation.state
    graph = press.load_graph
    angles = np.linspace(graph.end_angle, graph.start_angle, _LOAD_SAMPLES)
    angles = np.union1d(angles, np.clip(graph.corner_angles, angles[0], angles[-1]))
    motion = press.linkage.motion(angles)
    drive = MotorDrive(
        power_kw=one(state["motor_power"]),
        # A motor given by its synchronous speed still has to slip to give any torque.
        motor_slip=max(one(figures["motor.slip"]), 1e-4),
        belt_slip=press.settings.belt_slip,
        belt_efficiency=press.settings.belt_efficiency,
        flywheel_rpm=one(figures["flywheel.speed_rpm"]),
        inertia_kgm2=one(figures["flywheel.inertia_kgm2"]),
        idling_kw=energy.idling_kw(press),
        breakdown=one(figures["motor.breakdown_ratio"]),
    )
    stroke = Stroke(
        ratio=drive.flywheel_rpm / one(figures["drive.rate_rpm"]),
        rate_rpm=press.rate,
        angles=angles,
        force=graph.force_at(motion.travel),
        torque_arm=motion.torque_arm(one(figures["drive.friction_arm_mm"])),
        work_j=one(cycle.work_j),
        gear_efficiency=cycle.gear_efficiency,
        idle_work_j=energy.idle_work_j(press),
        engagement_j=one(cycle.engagement_j),
        cycle_s=cycle.time_s,
        continuous=press.continuous,
    )
    motor = energy.motor_curve(press, state["motor_power"], state["motor_speed"])
    return FlywheelTest(drive, stroke, one(cycle.slowdown(state["motor_power"], motor)))


def failing_in_time(evaluation: Evaluation, index: int = 0) -> list[str]:
    """The checks that a design fails only when it is run in time. With ``feasible``, this is "passes"."""
    test = flywheel_test(evaluation, index)
    return [check.name for check in test.checks if check.utilisation > 1] if test else []
