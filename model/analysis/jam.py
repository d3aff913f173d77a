"""A jam at mid-stroke, where the clutch may slip before the slide's overload device opens."""

import re
from dataclasses import dataclass

import numpy as np

from crankpress.model.analysis import rating
from crankpress.model.evaluation import Evaluation, evaluate

_MID_STROKE_DEG = 90.0
# The checks of a load that comes once: yield of shafts, peak contact of teeth, static rating of bearings.
_OF_ONE_LOAD = re.compile(r".*\.((web_)?overload|static|contact_peak|(bearing_)?load)")
_NO_MARGINS = dict.fromkeys(("overload", "reserve", "overload_safety", "countershaft_static_safety"), 1.0)


@dataclass(frozen=True)
class Jam:
    """What a jam does to a drive.

    Attributes:
        torque_knm: The most that the clutch's shaft carries in it.
        torque_ratio: That torque over the shaft's design torque.
        force: The force on the slide, in N.
        check: The check of the part that it loads most.
        utilisation: Of that check, with no margin of safety.
    """

    torque_knm: float
    torque_ratio: float
    force: float
    check: str
    utilisation: float


def jam_of(evaluation: Evaluation) -> Jam | None:
    """The drive under the largest torque that it can pass on at mid-stroke.

        P_jam = min(T_slip/T_design, k_coupling)·M_design/m_к,   at most k·P_н

    k is the overload at which the slide's device acts. A safety coupling, if there is one, lets go at the
    same multiple of the design torque.

    Args:
        evaluation: Of one design.

    Returns:
        None without a clutch, and where nothing can slip: a jaw clutch with no safety coupling.
    """
    press, figures = evaluation.layout.press, evaluation.figures
    if "clutch" not in evaluation.parts:
        return None
    overload, design_knm = press.settings.overload, figures["clutch.torque_knm"].item()
    ratio = np.ravel(figures.get("clutch.slip_torque_knm", np.inf)).item() / design_knm
    if press.spec.safety_coupling != "none":
        ratio = min(ratio, overload)
    arm = press.linkage.motion(np.radians(np.arange(_MID_STROKE_DEG + 1))).torque_arm(
        evaluation.state["friction_arm"]
    )
    at_design_torque = evaluation.state["design_torque"].item() / arm.max().item()
    if not 0 < ratio * at_design_torque < np.inf:
        return None
    force = min(ratio * at_design_torque, overload * press.force)
    built = rating.at_force(press, force, as_built=True).with_settings(**_NO_MARGINS)
    jammed = built.changed(nominal_angle=_MID_STROKE_DEG, load_graph=None, work=None, operations=())
    used = {
        name: check.utilisation.item()
        for name, check in evaluate(jammed, evaluation.design(), step_deg=1.0).checks.items()
        if _OF_ONE_LOAD.fullmatch(name)
    }
    if not used:
        return None
    worst, ratio = max(used, key=used.__getitem__), force / at_design_torque
    return Jam(ratio * design_knm, ratio, force, worst, used[worst])
