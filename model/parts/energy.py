"""The energy of a cycle, and the motor and flywheel inertia that it needs. All of it is assumed."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial, reduce

import numpy as np

from crankpress.model.basics.checks import Check, Declaration
from crankpress.model.basics.units import JOULE, KW, MINUTE, MN, RPM, Array, Index, Real
from crankpress.model.elements.induction import STARTING_TORQUE, MotorCurve
from crankpress.model.parts import motor_response
from crankpress.model.press.layout import Layout
from crankpress.model.press.press import Press
from crankpress.model.state import Columns

BY_CYCLE = Declaration(
    ignores=("shaft_steel", "belt_length"),
    never_worse_with=("gear_ratio",),
    never_better_with=("work_j", "engagement_j", "belt_count"),
)
# For what a linear motor leaves out: energy is not linear in speed, nor power in torque.
_RULE_MARGIN = 1.01
# For a motor that is given by its synchronous speed.
_LEAST_SLIP = 1e-4


def frame_stiffness(press: Press) -> float:
    """C = a·√P_н of the whole press between its dies, in N/mm."""
    return press.settings.frame_stiffness * np.sqrt(press.force / MN) * MN


def elastic_work_j(press: Press) -> float:
    """The work of stretching the frame, in J: P²/(2·C), with the graph's peak P and the stiffness C."""
    return press.load_graph.peak_force**2 / (2 * frame_stiffness(press)) / JOULE


def working_stroke_j(press: Press, crank_friction_arm: Real) -> Real:
    """The work of the loaded part of a stroke.

        A_w = ∫P·m_к dα + P_peak²/(2·C)

    That is the useful work, the friction under load, and the frame's stretch.

    Args:
        press: Gives the load graph, or a useful work that replaces the graph's.
        crank_friction_arm: The crank's friction part of m_к, in mm.

    Returns:
        A_w, in J.
    """
    graph = press.load_graph
    useful = graph.useful_work / JOULE if press.spec.work is None else press.spec.work
    friction = graph.joint_friction_work + graph.rod_force_integral * crank_friction_arm
    return useful + friction / JOULE + elastic_work_j(press)


@lru_cache(maxsize=16)
def _work_lines(press: Press) -> tuple[Array, Array, float]:
    """Each run's A_w = a + b·m_friction as all a and all b, and the largest b/a."""
    bare = np.array([working_stroke_j(run, 0.0) for run in press.runs])
    slopes = np.array([run.load_graph.rod_force_integral / JOULE for run in press.runs])
    return bare, slopes, float(np.max(slopes / bare))


def covering_work_j(press: Press, crank_friction_arm: Real) -> Real:
    """One number that stands for the A_w of every run. With one run it is that run's.

        A = max(a)·(1 + max(b/a)·m_friction),   where each run has A_w = a + b·m_friction

    Each A_w follows from A, and rises with it by no larger a share. So a bound that rounds A down holds for
    all operations at once, and is as close as it is for one.

    Args:
        press: Gives the runs.
        crank_friction_arm: m_friction, the crank's friction part of m_к, in mm.

    Returns:
        A, in J.
    """
    if len(press.runs) == 1:
        return working_stroke_j(press, crank_friction_arm)
    bare, _, steepest = _work_lines(press)
    return bare.max() * (1 + steepest * crank_friction_arm)


def works_of_runs_j(press: Press, covering_j: Real) -> list[Real]:
    """Each run's A_w, from ``covering_work_j``."""
    if len(press.runs) == 1:
        return [covering_j]
    bare, slopes, steepest = _work_lines(press)
    arm = (covering_j / bare.max() - 1) / steepest
    return [a + b * arm for a, b in zip(bare, slopes, strict=True)]


def _of_hardest(by_run: Sequence[Real], needs: Sequence[Real]) -> Real:
    """For each design, the value of the run that needs most."""
    value, most = by_run[0], needs[0]
    for other, need in zip(by_run[1:], needs[1:], strict=True):
        value, most = np.where(need > most, other, value), np.maximum(need, most)
    return value


def idle_work_j(press: Press) -> float:
    return press.settings.idle_work * press.force * press.stroke / JOULE


def idling_kw(press: Press) -> float:
    """N_0: what the flywheel's bearings, the air and the belts' bending take all the time."""
    return press.settings.idling_power * np.sqrt(press.force / MN)


def motor_curve(press: Press, power_kw: Real, speed_rpm: Real) -> MotorCurve:
    return MotorCurve(press.motors.slip(speed_rpm), press.motors.breakdown(power_kw, speed_rpm))


def idling_load(press: Press, power_kw: Real) -> Real:
    """The share of the motor's rating that idling takes. Beyond all of it, the motor fails anyway."""
    return np.minimum(idling_kw(press) / (press.settings.belt_efficiency * power_kw), 1)


def idle_speed(press: Press, power_kw: Real, motor: MotorCurve) -> Real:
    """The flywheel's speed between strokes, over its speed at the motor's rated torque."""
    idling, creep = idling_load(press, power_kw), press.settings.belt_slip
    return (1 - motor.slip * motor.slips(idling)) * (1 - creep * idling) / ((1 - motor.slip) * (1 - creep))


def breakdown_drop(press: Press, power_kw: Real, motor: MotorCurve) -> Real:
    """The drop from idling at which the motor gives its largest torque."""
    idling, creep = idling_load(press, power_kw), press.settings.belt_slip
    return (motor.breakdown_slips - idling) * motor.slip + (motor.breakdown - idling) * creep


def slowdown(press: Press, power_kw: Real, motor: MotorCurve, power_ratio: Real = np.inf) -> Real:
    """The drop of the flywheel's speed that motor and belts permit.

        δ = a·k·(motor slip + belt slip)

    a is the setting ``slowdown_factor``. Settings cap k and δ, and δ ends at the motor's breakdown.

    Args:
        press: Gives a and the belts' slip. A δ that its brief gives is returned as it is.
        power_kw: N, the motor's rated power, in kW.
        motor: Its slip and its breakdown torque.
        power_ratio: k = N/N_mean. Without it, δ is the largest of any cycle.

    Returns:
        δ, as a share of the speed.
    """
    settings = press.settings
    if (given := settings.given("slowdown")) is not None:
        return given
    drop = settings.slowdown_factor * np.minimum(power_ratio, settings.most_power_ratio)
    drop = np.minimum(drop * (motor.slip + settings.belt_slip), settings.most_slowdown)
    return np.minimum(drop, breakdown_drop(press, power_kw, motor))


def peak_torque(press: Press, power_kw: Real, motor: MotorCurve, drop: Real) -> Real:
    """The motor's largest torque in a stroke, as a multiple of the rated one. It is derived.

        k_peak = M(x),   (1 − s_m·x)·(1 − s_b·M(x)) = (ω_idle/ω − δ)·(1 − s_m)·(1 − s_b)

    M is Kloss's curve at x rated slips, and s_m and s_b are the slips of motor and belts. The belts creep
    only as the torque rises, so the motor takes more than its share of the drop. One step from an even share
    errs on the safe side.

    Args:
        press: Gives the idling power N_0 and the belts' slip and efficiency.
        power_kw: N, the motor's rated power, in kW.
        motor: Its slip and its breakdown torque.
        drop: δ, as a share of the speed.
    """
    creep = press.settings.belt_slip
    slip = motor.slip + creep
    even = np.minimum(drop * (1 - slip) / slip + idling_load(press, power_kw), motor.breakdown_slips)
    slowest = (idle_speed(press, power_kw, motor) - drop) * (1 - motor.slip) * (1 - creep)
    slips = (1 - slowest / (1 - creep * motor.torque(even))) / np.maximum(motor.slip, _LEAST_SLIP)
    return motor.torque(np.minimum(np.maximum(slips, even), motor.breakdown_slips))


def counts_driven_parts(press: Press) -> bool:
    """Whether A_e follows from the parts' inertia, and not from the brief or from continuous running."""
    return not press.continuous and press.settings.given("driven_inertia") is None


def turning_j(press: Press, inertia_kgm2: Real, ratio: Real) -> Real:
    """J·ω² of parts that turn ``ratio`` times as fast as the main shaft. Each start loses it."""
    return inertia_kgm2 * (press.rate * RPM * ratio) ** 2


@dataclass(frozen=True)
class Cycle:
    """One cycle of a press with ``stages`` gear stages, given A_w and A_e.

    With operations, ``work_j`` is ``covering_work_j``. The checks then take the hardest of the ``runs``, and
    only those have a time and a mean power.
    """

    press: Press
    stages: int
    work_j: Real
    engagement_j: Real

    @classmethod
    def of(cls, layout: Layout, state: Columns) -> "Cycle":
        return cls(layout.press, layout.stages, state["work_j"], state["engagement_j"])

    @cached_property
    def _several_runs(self) -> list["Cycle"]:
        works = works_of_runs_j(self.press, self.work_j)
        return [
            Cycle(run, self.stages, work, 0.0 if run.continuous else self.engagement_j)
            for run, work in zip(self.press.runs, works, strict=True)
        ]

    @property
    def runs(self) -> list["Cycle"]:
        return [self] if len(self.press.runs) == 1 else self._several_runs

    @property
    def heaviest_run(self) -> "Cycle":
        """The one that does most useful work."""
        return self.runs[self.press.runs.index(self.press.heaviest_run)]

    @property
    def time_s(self) -> float:
        return MINUTE / (self.press.rate * self.press.stroke_use)

    @cached_property
    def gear_efficiency(self) -> float:
        return self.press.settings.gear_efficiency**self.stages

    @cached_property
    def mean_power_kw(self) -> Real:
        """The motor's mean power over a cycle of t seconds, in kW. η is the efficiency of the gears.

        N_mean = ((A_w/η + A_idle + A_e)/(1000·t) + N_0)/η_belt
        """
        total = self.work_j / self.gear_efficiency + idle_work_j(self.press) + self.engagement_j
        return (total / (self.time_s * KW) + idling_kw(self.press)) / self.press.settings.belt_efficiency

    def motor_check(self, power_kw: Real) -> Check:
        checks = [run._motor_check(power_kw) for run in self.runs]
        if len(checks) == 1:
            return checks[0]
        needs = [check.value for check in checks]
        terms = {
            symbol: _of_hardest([check.terms[symbol] for check in checks], needs)
            for symbol in ("A_w", "A_e", "t")
        }
        return replace(checks[0], value=reduce(np.maximum, needs), terms={**checks[0].terms, **terms})

    def _motor_check(self, power_kw: Real) -> Check:
        settings = self.press.settings
        terms = {"k": settings.motor_margin, "A_w": self.work_j, "η": self.gear_efficiency, "t": self.time_s}
        terms |= {
            "A_idle": idle_work_j(self.press),
            "A_e": self.engagement_j,
            "N_0": idling_kw(self.press),
            "η_belt": settings.belt_efficiency,
        }
        formula = "{k}·(({A_w}/{η} + {A_idle} + {A_e})/(1000·{t}) + {N_0})/{η_belt}"
        needed = settings.motor_margin * self.mean_power_kw
        return Check(
            "motor.power",
            "Motor power needed",
            needed,
            power_kw,
            unit="kW",
            equation="assumed",
            formula=formula,
            terms=terms,
            declares=BY_CYCLE,
        )

    def slowdown(self, power_kw: Real, motor: MotorCurve) -> Real:
        """δ in the cycle of one run."""
        return slowdown(self.press, power_kw, motor, power_kw / self.mean_power_kw)


class InertiaNeeded:
    """The least J that keeps the speed's drop within δ, and the least that keeps the motor from overheating.

    Neither falls with more work or engagement energy, nor rises with the gear ratio. Each is that of the run
    that needs most.
    """

    def __init__(
        self, cycle: Cycle, power_kw: Real, motor: MotorCurve, flywheel_rpm: Real, gear_ratio: Real
    ) -> None:
        press = cycle.press
        self.speed, self.slip = flywheel_rpm * RPM, motor.slip + press.settings.belt_slip
        # A drive that runs faster than the brief asks gives less in a turn, and starts more in an engagement.
        pace = np.maximum(flywheel_rpm / (press.rate * gear_ratio), 1)
        self.power_w = press.settings.belt_efficiency * KW * power_kw
        runs = [self._of_run(run, power_kw, motor, pace) for run in cycle.runs]
        inertias, *terms, lags = zip(*runs, strict=True)
        self.slowdown, self.deficit_j, self._margin = (_of_hardest(by_run, inertias) for by_run in terms)
        self.for_drop_kgm2, self.lag_s = reduce(np.maximum, inertias), reduce(np.maximum, lags)
        self.for_heat_kgm2 = _RULE_MARGIN * self.power_w * self.lag_s / (self.slip * self.speed**2)

    def _of_run(self, cycle: Cycle, power_kw: Real, motor: MotorCurve, pace: Real) -> tuple[Real, ...]:
        """The J for the drop, with its δ, ΔE and margin; and the lag τ that the motor's heat needs."""
        press, response = cycle.press, motor_response.motor_response_of(cycle.press)
        drop = cycle.slowdown(power_kw, motor)
        per_cycle = self.power_w * cycle.time_s / pace
        energies = (
            cycle.work_j / cycle.gear_efficiency / per_cycle,
            cycle.engagement_j * pace**2 * (1 + self.slip) / per_cycle,
            idle_work_j(press) / per_cycle,
        )
        # The chord from idling to the drop δ lies under the motor's real curve.
        slips, idling = drop * (1 - self.slip) / self.slip, idling_load(press, power_kw)
        past_breakdown = drop > breakdown_drop(press, power_kw, motor)
        reached = np.where(past_breakdown, STARTING_TORQUE, motor.torque(slips + idling))
        torque = np.minimum(slips, reached - motor.torque(idling))
        deficit_j = per_cycle * torque / response.x_for_peak(energies, torque)
        lag_s = cycle.time_s / response.x_for_heat(energies, idling)
        # The energy given up goes by the mean speed of the fall, which starts at the idle speed.
        margin = _RULE_MARGIN / np.minimum(1 + self.slip * (1 - idling) - drop / 2, 1)
        return margin * deficit_j / (drop * self.speed**2), drop, deficit_j, margin, lag_s

    def of_drives(self, motors: Index, flywheel_rpm: Real) -> "InertiaNeeded":
        """That of many drives, none too fast, from this of their few ``motors``: J·ω² is all that counts."""
        own = copy(self)
        own.speed = flywheel_rpm * RPM
        scale = (self.speed / own.speed) ** 2
        own.for_drop_kgm2 = np.take(self.for_drop_kgm2, motors, axis=-1) * scale
        own.for_heat_kgm2 = np.take(self.for_heat_kgm2, motors, axis=-1) * scale
        return own

    def least_kgm2(self, utilisation: Callable[[str], float]) -> Real:
        """What brings each of the two checks down to its ``utilisation``."""
        return np.maximum(
            self.for_drop_kgm2 / utilisation("flywheel.inertia"),
            self.for_heat_kgm2 / utilisation("motor.heating"),
        )

    def checks(self, inertia_kgm2: Real) -> list[Check]:
        check = partial(Check, limit=inertia_kgm2, unit="kg·m²", equation="derived", declares=BY_CYCLE)
        return [
            check(
                "flywheel.inertia",
                "Flywheel inertia needed",
                self.for_drop_kgm2,
                formula="{c}·{ΔE}/({δ}·{ω}²)",
                terms={"c": self._margin, "ΔE": self.deficit_j, "δ": self.slowdown, "ω": self.speed},
            ),
            check(
                "motor.heating",
                "Flywheel inertia needed against motor overheating",
                self.for_heat_kgm2,
                formula="{c}·{P}·{τ}/({s}·{ω}²)",
                terms={
                    "c": _RULE_MARGIN,
                    "P": self.power_w,
                    "τ": self.lag_s,
                    "s": self.slip,
                    "ω": self.speed,
                },
            ),
        ]


def run_up_s(inertia_kgm2: Real, flywheel_rpm: Real, power_kw: Real) -> Real:
    """Time for the motor to bring the flywheel up to speed."""
    return 1.2 * inertia_kgm2 * (flywheel_rpm * RPM) ** 2 / (power_kw * KW)
