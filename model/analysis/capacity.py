"""What one design permits besides P_н: the work of a stroke, and the force at the makers' rating point."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from crankpress.model.basics.messages import Message
from crankpress.model.basics.units import JOULE
from crankpress.model.evaluation import Evaluation, screen
from crankpress.model.press.press import Press

_ENERGY_CHECKS = ("motor.power", "flywheel.inertia", "motor.heating")
_HEAT_CHECKS = ("clutch.heat", "brake.heat")
# The search for the work ends at a utilisation this near to 1.
_NEAR, _MOST_STEPS = 0.004, 30
# Of the brief's own work: less than this counts as none.
_LEAST_WORK = 1e-3
# The passport's rates of single strokes, as shares of the highest.
_CURVE_SHARES = (1.0, 0.75, 0.55, 0.38, 0.25, 0.15)
# Between those the curve has a point at least for every such growth of the rate.
_CURVE_STEP = 1.06
# Of the gap in which the work comes to zero.
_HALVINGS = 3


@dataclass(frozen=True)
class PermittedWork:
    """The useful work of one stroke in J, and the single strokes a minute for which ``single_j`` holds.

    ``by_single_rate`` has such a rate and its work, from a few up to the most that clutch and brake can cool.
    """

    continuous_j: float
    single_j: float
    single_rate_rpm: float
    by_single_rate: list[tuple[float, float]]


def permitted_work(evaluation: Evaluation, *, by_rate: bool = False) -> PermittedWork | None:
    """The largest ``work`` that a brief may give before the motor or the flywheel fails.

    In continuous running every stroke works, and the clutch is never engaged. Single strokes come at the
    press's own stroke use, or more seldom if the clutch or the brake would overheat. With operations, the
    load has the shape and the force of the one that does most work.

    Args:
        evaluation: Of one design.
        by_rate: Whether to find it at other rates of single strokes too.

    Returns:
        None unless its motor, flywheel and clutch could be computed. A work is zero where the losses of a
        stroke at the full force already take all the energy.
    """
    press, design = _with_one_graph(evaluation.layout.press), evaluation.design()
    if "clutch" not in evaluation.parts or not np.isfinite(_used(evaluation, _ENERGY_CHECKS, np.inf)):
        return None
    # An automatic has no usual share of single strokes, so it takes that of other sheet presses.
    usual = press.usual_stroke_use("closed" if press.type == "automatic" else press.type)
    single = press.changed(continuous=False, stroke_use=usual if press.continuous else press.stroke_use)
    heat = _used(screen(single, design, parts=("clutch", "brake")), _HEAT_CHECKS, 0.0)
    if not np.isfinite(heat):
        return None
    largest = partial(_largest_work, design=design, shrinks=bool(evaluation.layout.press.spec.operations))
    own_use, most_use = single.stroke_use / max(heat, 1.0), single.stroke_use / max(heat, single.stroke_use)
    works = {own_use: largest(single.changed(stroke_use=own_use))}
    for use in [most_use * share for share in _CURVE_SHARES] if by_rate else []:
        nearest = min(works, key=lambda known: abs(math.log(known / use)))
        if not math.isclose(use, nearest, rel_tol=1e-6):
            works[use] = largest(single.changed(stroke_use=use), guess_j=works[nearest])
    runs_out = min(works.values()) == 0 < max(works.values())
    for _ in range(_HALVINGS if runs_out else 0):
        some, none = max(use for use in works if works[use]), min(use for use in works if not works[use])
        use = (some + none) / 2
        works[use] = largest(single.changed(stroke_use=use), guess_j=works[some])
    return PermittedWork(
        continuous_j=largest(press.changed(continuous=True, stroke_use=None)),
        single_j=works[own_use],
        single_rate_rpm=press.rate * own_use,
        by_single_rate=_filled_in({press.rate * use: work for use, work in works.items()}),
    )


def _filled_in(works: Mapping[float, float]) -> list[tuple[float, float]]:
    """A curve by rate that promises no more than is so. Straight lines between few rates would.

    The motor's energy goes with the time of a cycle, and friction takes a share that goes with √work.
    """
    rates = sorted(works)
    points = [(rates[0], works[rates[0]])]
    for slow, fast in pairwise(rates):
        between = np.geomspace(slow, fast, math.ceil(math.log(fast / slow, _CURVE_STEP)) + 1)[1:-1]
        # The work may have come to zero anywhere before a rate that has none.
        ends = works[fast], works[slow] if works[fast] else 0.0
        roots = np.interp(1 / between, (1 / fast, 1 / slow), np.sqrt(ends))
        points += [*zip(between.tolist(), (roots**2).tolist(), strict=True), (fast, works[fast])]
    return points


def _with_one_graph(press: Press) -> Press:
    """In place of its operations: the heaviest that its force and stroke allow, or else its type's own."""
    if not (operations := press.spec.operations):
        return press
    fitting = [
        each for each in operations if each.peak_force <= press.force and each.least_stroke <= press.stroke
    ]
    if not (press := press.changed(operations=tuple(fitting))).spec.operations:
        return press
    run = press.heaviest_run
    use = (press if run.continuous else run).engagements_rpm / press.rate or None
    return press.changed(
        operations=(), load_graph=run.spec.operations[0].points, continuous=not use, stroke_use=use
    )


def _used(evaluation: Evaluation, names: tuple[str, ...], if_absent: float) -> float:
    checks = evaluation.checks
    return max(checks[name].utilisation.item() if name in checks else if_absent for name in names)


def _largest_work(press: Press, design: Mapping[str, Any], shrinks: bool, guess_j: float = 0.0) -> float:
    """A graph that ``shrinks`` does less work over a shorter travel, and so loses less to friction too."""
    graph = press.load_graph
    own = graph.useful_work / JOULE

    def used(work_j: float) -> float:
        loaded = press.changed(work=work_j)
        if shrinks and work_j < own:
            loaded = press.changed(
                load_graph=tuple(zip(graph.travels * work_j / own, graph.forces, strict=True))
            )
        return _used(screen(loaded, design, parts=("motor", "flywheel")), _ENERGY_CHECKS, np.inf)

    return _up_to_one(used, _LEAST_WORK * own, guess_j or own, press.force * press.stroke / JOULE)


def _up_to_one(used: Callable[[float], float], least: float, start: float, most: float) -> float:
    """The value at which a rising utilisation is just below 1, by secants; zero if there is none."""
    last, last_use = least, used(least)
    if last_use > 1:
        return 0.0
    passing, failing, value = least, np.inf, start
    for _ in range(_MOST_STEPS):
        use = used(value)
        if use <= 1:
            passing = value
        else:
            failing = value
        if 1 - _NEAR <= use <= 1 or passing >= min(most, (1 - _NEAR) * failing):
            break
        slope = (use - last_use) / (value - last)
        last, last_use = value, use
        value = min(value + (1 - _NEAR / 2 - use) / slope, most) if slope > 0 else most
        if not passing < value < failing:
            value = (passing + min(failing, most)) / 2
    return passing


def force_from(evaluation: Evaluation, angle: float, force: float, torque: float) -> float:
    """The force that may act from a crank angle down to bottom dead centre: the passport curve.

        P = min(P_н, P_D(α), M_design/m_к(α))   over every α up to that angle

    Args:
        evaluation: Of one design with curves of P_D, which were evaluated at that angle too.
        angle: In radians.
        force, torque: P_н in N and M_design in N·mm, or the less that a weak part permits.

    Returns:
        P, in N.
    """
    duty, state = evaluation.duty, evaluation.state
    rows = duty.angles <= angle * (1 + 1e-9)
    by_torque = torque / duty.motion.torque_arm(state["friction_arm"])[rows].max()
    by_strength = np.min([curve[0, rows] for curve in evaluation.curves.values()])
    return float(np.min([force, by_torque.item(), by_strength]))


def thin_strip_note(press: Press) -> Message | None:
    """None unless the press's rate has thinned the stock that its built-in load graph stands for."""
    ordinary = min(press.nominal_underrun, press.thickest_stock)
    if press.spec.operations or press.spec.load_graph or press.spec.work or press.depth_of_work >= ordinary:
        return None
    return Message("capacity.thin_strip", work_j=press.load_graph.useful_work / JOULE)
