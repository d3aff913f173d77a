"""The force and the torque that cap a press's passport curve. A press that is too weak gets them too."""

import numpy as np

from crankpress.model.analysis import rating
from crankpress.model.evaluation import Evaluation, evaluate

_MID_STROKE_DEG = 90.0
# The parts that carry the slide's force or the crank's torque.
_CARRYING = ("main_shaft", "gear", "countershaft", "clutch")
# Their checks that follow the rate and the work. The passport's other chart, or no chart, shows those.
_NOT_OF_STRENGTH = ("heat", "engagement", "load_graph", "drawing_force", "underrun")
_LEAST_SHARE, _HALVINGS = 0.01, 9


def force_and_torque(evaluation: Evaluation) -> tuple[float, float]:
    """The force in N, and the main shaft's torque in N·mm, that the checks without a curve of P_D permit.

    They are P_н and the design torque, unless a bearing, hub, countershaft or clutch fails under those.

    Args:
        evaluation: Of one design with curves of P_D.
    """
    press, state = evaluation.layout.press, evaluation.state
    force, torque = press.force, state["design_torque"].item()
    if _holds(evaluation):
        return force, torque
    angles = np.radians(np.arange(_MID_STROKE_DEG + 1))
    arm = press.linkage.motion(angles).torque_arm(state["friction_arm"]).max().item()
    force = _largest_load(evaluation, rating.AT_BOTTOM_DEG, force)
    return force, arm * _largest_load(evaluation, _MID_STROKE_DEG, min(force, torque / arm))


def _holds(evaluation: Evaluation) -> bool:
    """A size that does not fit, such as a bore, is no matter of the load."""
    return not any(
        check.utilisation > 1
        for key, part in evaluation.parts.items()
        if key.startswith(_CARRYING)
        for check in part.checks
        if not (check.geometry or check.name in evaluation.curves or check.name.endswith(_NOT_OF_STRENGTH))
    )


def _largest_load(evaluation: Evaluation, angle_deg: float, most: float) -> float:
    """The largest force up to ``most`` that may act from an angle down; zero if next to none may."""
    press, design = evaluation.layout.press, evaluation.design()
    height = press.linkage.motion(np.radians(rating.AT_BOTTOM_DEG)).travel.item()

    def holds(force: float) -> bool:
        loaded = rating.under_load_alone(press, force, load_graph=((height, 0.0), (0.0, force)))
        return _holds(evaluate(loaded.changed(nominal_angle=angle_deg), design, step_deg=2.0))

    passing, failing = _LEAST_SHARE * most, most
    if not most or not holds(passing):
        return 0.0
    if holds(most):
        return most
    for _ in range(_HALVINGS):
        middle = (passing * failing) ** 0.5
        passing, failing = (middle, failing) if holds(middle) else (passing, middle)
    return passing
