"""Remarks on one design: what its builder must provide, and what is unusual about it."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from crankpress.model.analysis.description import (
    bought_unit,
    hub_joints,
    plain_bearing_friction,
    rolling_bearings,
)
from crankpress.model.basics import series, settings
from crankpress.model.basics.checks import worst_utilisation
from crankpress.model.basics.messages import Message
from crankpress.model.basics.units import GRAVITY, KN
from crankpress.model.elements.rolling_bearings import needs_makers_factors
from crankpress.model.evaluation import Evaluation
from crankpress.model.operations.proposal import cutting_share
from crankpress.model.parts import arrangement, clutch, shaft_strength
from crankpress.model.parts.pulley_support import OWN_BEARINGS, SUPPORTS
from crankpress.model.parts.shaft_shape import ShaftShape
from crankpress.model.press import proportions, slide
from crankpress.model.press.press import Press

# As a multiple of the longest run-up of a plain motor.
_UNUSUAL_RUN_UP = 3
# The share of its force that an ordinary press takes in reverse, by Sutherland Presses.
_USUAL_REVERSE_LOAD = 0.1


def specification(evaluation: Evaluation, run_up_s: float, *, own_brake: bool = False) -> list[Message]:
    """What the builder must provide, such as rolled fillets and circulating oil. The checks rely on it.

    ``own_brake`` says that the brake's torque is that of a real brake.
    """
    press, scheme, found = evaluation.layout.press, evaluation.layout.scheme, []
    figures = {name: value[0] for name, value in evaluation.figures.items()}
    if "main_shaft" in evaluation.parts and not scheme.block:
        finish = "provide.rolled_fillets" if press.settings.fillet_hardening > 1 else "provide.ground_fillets"
        found.append(Message(finish, radius_mm=evaluation.state["fillet_radius"].item()))
    found += [
        Message(
            "provide.joint", check=name, title=evaluation.checks[name].title, designation=each["designation"]
        )
        for name, each in hub_joints(evaluation).items()
    ]
    found += [
        Message(
            "provide.oil",
            bearing=each["name"],
            flow_l_per_min=math.ceil(10 * flow) / 10,
            temperature_c=press.settings.hottest_bearing,
        )
        for each in plain_bearing_friction(evaluation)
        if 0 < (flow := each["oil_flow_l_per_min"]) < math.inf
    ]
    if math.isfinite(figures.get("belt.tension_n", math.nan)):
        found.append(
            Message(
                "provide.belt_tension",
                tension_n=figures["belt.tension_n"],
                force_n=figures["belt.test_force_n"],
                deflection_mm=figures["belt.test_deflection_mm"],
            )
        )
    if "flywheel" in evaluation.parts and run_up_s > press.settings.longest_run_up:
        found.append(Message("provide.converter", longest_s=press.settings.longest_run_up))
    if "belt" in evaluation.parts:
        found += _pulley_support(evaluation.design()["pulley_support"], figures)
    if "brake" in evaluation.parts:
        unit = bought_unit(evaluation)
        found += _of_bought_unit(evaluation, unit) if unit else _of_designed_unit(evaluation, figures)
        if press.spec.counterbalance:
            force_kn = press.spec.counterbalance * slide.mass_kg(press) * GRAVITY / KN
            found.append(Message("provide.counterbalance", force_kn=force_kn))
        if press.spec.clutch != "jaw":
            found.append(_light_curtain(press, figures["brake.light_curtain_mm"], own_brake))
    return found


def _pulley_support(support: str, figures: Mapping[str, float]) -> list[Message]:
    pull_kn, ball_kn = figures["belt.pull_n"] / KN, figures["belt.ball_bearing_pull_n"] / KN
    if support == SUPPORTS[OWN_BEARINGS]:
        return [Message("provide.pulley_bearings", pull_kn=pull_kn)]
    if pull_kn > ball_kn:
        return [Message("provide.roller_bearing", pull_kn=pull_kn, ball_kn=ball_kn)]
    return []


def _of_designed_unit(evaluation: Evaluation, figures: Mapping[str, float]) -> list[Message]:
    press, torque_knm = evaluation.layout.press, figures["brake.torque_knm"]
    found = [Message("provide.air", pressure_mpa=press.settings.air_pressure)]
    if "brake" in evaluation.masses_kg:
        found.append(Message("provide.separate_brake"))
    if math.isfinite(time_s := figures["brake.stopping_time_s"]):
        overrun_deg = figures["brake.overrun_deg"]
        found.append(Message("provide.brake", torque_knm=torque_knm, time_s=time_s, overrun_deg=overrun_deg))
    return found


def _light_curtain(press: Press, distance_mm: float, own_brake: bool) -> Message:
    """A distance for a torque that the program chose would only repeat the assumed time of a stop."""
    is_measured = press.settings.given("stopping_time") is not None
    if not math.isfinite(distance_mm):
        return Message("provide.no_stop")
    if not (own_brake or is_measured):
        return Message("provide.no_light_curtain")
    wording = "provide.measured_light_curtain" if is_measured else "provide.light_curtain"
    return Message(wording, distance_mm=math.ceil(distance_mm))


def _of_bought_unit(evaluation: Evaluation, unit: dict[str, Any]) -> list[Message]:
    """Its heat is only estimated, so the maker is given the work to confirm."""
    press, figures = evaluation.layout.press, evaluation.figures
    found = [Message("provide.bought_unit", name=unit["name"], torque_knm=unit["torque_knm"])]
    if math.isfinite(time_s := figures["brake.stopping_time_s"][0]):
        torque_knm, overrun_deg = unit["brake_torque_knm"], figures["brake.overrun_deg"][0]
        found.append(
            Message("provide.bought_brake", torque_knm=torque_knm, time_s=time_s, overrun_deg=overrun_deg)
        )
    if not press.continuous:
        stop = clutch.bought_unit(evaluation.layout, evaluation.state).stop
        found.append(
            Message(
                "provide.bought_heat",
                work_j=np.ravel(stop.energy_j).item() / 2,
                per_minute=press.engagements_rpm,
                faces=unit["faces"],
            )
        )
    return found


def _clash(evaluation: Evaluation) -> list[Message]:
    check = evaluation.checks.get("drive.clearance")
    if check is None or not check.value < check.limit:
        return []
    one, other = (evaluation.solids[index] for index in arrangement.clearances(evaluation.solids, 1)[1][0])
    how = "warning.collision" if check.value < 0 else "warning.too_near"
    return [Message(how, kind=one.kind, part=one.part, other_kind=other.kind, other_part=other.part)]


def _heavy_cuts(press: Press) -> list[Message]:
    """A cut that is above the whole force fails a check, and needs no warning."""
    return [
        Message("warning.heavy_cut", name=each.name, percent=100 * share, usual_percent=100 * advised)
        for each in press.spec.operations
        if each.cuts
        and (advised := cutting_share(press.type, press.settings))
        < (share := each.peak_force / press.force)
        <= 1
    ]


def warnings(evaluation: Evaluation, run_up_s: float) -> list[Message]:
    """What the designer must know although no check fails on it, and advice where one does."""
    press, scheme, state = evaluation.layout.press, evaluation.layout.scheme, evaluation.state
    found = _clash(evaluation)
    if "flywheel" in evaluation.parts and run_up_s > _UNUSUAL_RUN_UP * press.settings.longest_run_up:
        found.append(Message("warning.long_run_up"))
    if (heat := evaluation.checks.get("clutch.heat")) is not None and heat.utilisation.item() > 1:
        found.append(Message("warning.clutch_heat"))
    if press.spec.clutch == "jaw":
        found.append(Message("warning.jaw_clutch"))
    if "main_shaft" in evaluation.parts:
        for name in sorted({"web_thickness", "web_width"} & set(scheme.dimensions)):
            least = proportions.usual_range(scheme, name, state["journal_diameter"].item())[0]
            if state[name].item() < series.round_down(least):
                found.append(Message("warning.thin_web", variable=name, least_mm=least))
        shape = ShaftShape(press, scheme, state)
        if any(np.any(shape.throw(web).is_extrapolated) for web in shaft_strength.throw_webs(scheme)):
            found.append(Message("warning.unusual_throw"))
    found += [
        Message("warning.retired_setting", setting=name)
        for name, setting in settings.definitions().items()
        if name in press.settings.overrides and not setting.acts
    ]
    found += [
        Message("warning.bearing_factors", designation=each["designation"])
        for each in rolling_bearings(evaluation)
        if needs_makers_factors(each["kind"], each["designation"])
        and evaluation.figures[f"countershaft_{each['shaft']}.thrust_n"][0] > 0
    ]
    if press.cranks > 1 and press.spec.table_width is None:
        found.append(Message("warning.table_width", width_mm=slide.table_size(press)[0]))
    if (reverse := press.spec.reverse_load) > _USUAL_REVERSE_LOAD:
        found.append(
            Message("warning.reverse_load", percent=100 * reverse, usual_percent=100 * _USUAL_REVERSE_LOAD)
        )
    found += _heavy_cuts(press)
    fatigue = [evaluation.checks[name] for name in evaluation.curves if name.startswith("main_shaft")]
    if reverse and any(each.cuts for each in press.spec.operations) and worst_utilisation(fatigue).max() > 1:
        found.append(Message("warning.cutting_pull", percent=100 * reverse))
    if press.spec.method == "handbook":
        found.append(Message("warning.handbook"))
    if evaluation.layout.main_shafts > 1 or press.spec.summing_drive:
        found.append(Message("warning.idlers"))
    return found
