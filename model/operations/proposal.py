"""The press that suits some operations: its type, force, stroke, rate and rating point, each with its reason.

What a brief gives is kept. One that gives the force, the stroke and the rate describes its press, and nothing
is proposed.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from crankpress.model.basics.errors import PressError
from crankpress.model.basics.messages import Message
from crankpress.model.basics.settings import Settings
from crankpress.model.basics.units import KN, METRE, MN, RPM
from crankpress.model.press import press_types
from crankpress.model.press.operation_load import OperationLoad
from crankpress.model.press.press import Press, usual_single_strokes
from crankpress.model.press.schemes import SCHEMES
from crankpress.model.press.spec import PressSpec

MAIN_FIGURES = ("force", "stroke", "rate")

_R10 = (10, 12.5, 16, 20, 25, 31.5, 40, 50, 63, 80)
_FORCES = [step * 10**power * KN for power in range(5) for step in _R10 if 25 <= step * 10**power <= 250_000]
_STROKES = [math.floor(step) for step in _R10] + [step * 10**power for power in (1, 2) for step in _R10]
_STROKES = [stroke for stroke in _STROKES if stroke <= 2500]
# A cut that takes more than this share of the force shapes the press: its rating point and its reverse load.
_HEAVY_CUT = 0.5
_LEAST_UNDERRUN, _FINE_STROKES = 0.5, 5.0


@dataclass(frozen=True)
class Proposal:
    """``reasons`` has a message for each value of ``spec`` that was proposed, by its key in a brief."""

    spec: PressSpec
    reasons: dict[str, Message]


def propose(given: Mapping[str, Any], loads: Sequence[OperationLoad], settings: Settings) -> Proposal:
    """The press for some operations. Raises ``PressError``.

    Args:
        given: The fields of ``PressSpec`` that the brief has.
        loads: The operations.
        settings: The brief's.
    """
    if "reverse_load" in given:
        loads = [replace(each, reverse_load=given["reverse_load"]) for each in loads]
    values, reasons = dict(given), dict[str, Message]()

    if not all(key in given for key in MAIN_FIGURES):
        if "type" not in given:
            values["type"], reasons["type"] = _type(given, loads, settings)
        if "force" not in given:
            values["force"], reasons["force"] = _force(values["type"], loads, settings)
        if "stroke" not in given:
            values["stroke"], reasons["stroke"] = _stroke(values, loads, settings)
        if "rate" not in given:
            values["rate"], reasons["rate"] = _rate(values, loads, settings)
        if "nominal_angle" not in given and "nominal_underrun" not in given:
            values["nominal_underrun"], reasons["nominal_underrun"] = needed_underrun(
                _bare_press(values), loads
            )
        heavy = [
            each for each in loads if each.reverse_load and each.peak_force > _HEAVY_CUT * values["force"]
        ]
        if heavy and "reverse_load" not in given:
            pulls = max(heavy, key=lambda each: each.reverse_load)
            values["reverse_load"] = pulls.reverse_load
            reasons["reverse_load"] = Message("proposal.reverse_load", name=pulls.name)
    spec = PressSpec(**values, operations=tuple(loads))
    return Proposal(replace(spec, reverse_load=max(spec.reverse_load, _uncovered_pull(Press(spec)))), reasons)


def cutting_share(press_type: str, settings: Settings) -> float:
    """The share of the nominal force that cutting should take at most. An open frame springs apart more."""
    return settings.open_cutting if press_type.startswith("open") else settings.closed_cutting


def _bare_press(values: Mapping[str, Any]) -> Press:
    """For its linkage, which the rating point and the rate do not change."""
    kept = ("force", "stroke", "type", "rod_ratio", "least_stroke", "friction", "settings")
    return Press(PressSpec(**{key: values[key] for key in kept if key in values}, rate=1.0))


def _asked_rate(values: Mapping[str, Any], loads: Sequence[OperationLoad]) -> float:
    """The strokes a minute that the brief gives, or that its fastest operation needs; 0 if it names none."""
    parts = max(each.parts_per_minute or 0.0 for each in loads)
    return values.get("rate") or parts / values.get("stroke_use", 1)


def _type(
    given: Mapping[str, Any], loads: Sequence[OperationLoad], settings: Settings
) -> tuple[str, Message]:
    named, rate = given.get("scheme"), _asked_rate(given, loads)
    if isinstance(named, tuple) and SCHEMES[named[0]].family == "overhung":
        return "open-one-column", Message("proposal.type.scheme", scheme=named[0])
    at_one_rate = {each.parts_per_minute for each in loads} <= {None, rate} and "stroke_use" not in given
    if rate >= settings.automatic_rate and given.get("continuous", at_one_rate):
        return "automatic", Message("proposal.type.automatic", rate_rpm=settings.automatic_rate)
    if_open = max(_needed_force("open", each, settings) for each in loads)
    usual = press_types.default_type(given.get("force", if_open))
    why = "proposal.type.closed" if usual == "closed" else "proposal.type.open"
    return usual, Message(why, force_kn=press_types.LARGEST_OPEN_PRESS / KN)


def _needed_force(press_type: str, load: OperationLoad, settings: Settings) -> float:
    return load.peak_force / (cutting_share(press_type, settings) if load.cuts else 1.0)


def _next_size(key: str, needed: float, sizes: Sequence[float], load: OperationLoad) -> float:
    if needed > sizes[-1]:
        raise PressError(key, f"“{load.name}” needs more than any crank press has; check its sizes and units")
    return float(next(size for size in sizes if size >= needed * (1 - 1e-12)))


def _force(press_type: str, loads: Sequence[OperationLoad], settings: Settings) -> tuple[float, Message]:
    load = max(loads, key=lambda each: _needed_force(press_type, each, settings))
    force = _next_size("force", _needed_force(press_type, load, settings), _FORCES, load)
    name, peak_kn = load.name, load.peak_force / KN
    if force == _FORCES[0]:
        return force, Message("proposal.force.least", name=name, peak_kn=peak_kn)
    if load.cuts:
        percent = 100 * cutting_share(press_type, settings)
        return force, Message("proposal.force.cutting", name=name, peak_kn=peak_kn, percent=percent)
    return force, Message("proposal.force.peak", name=name, peak_kn=peak_kn)


def _stroke(
    values: Mapping[str, Any], loads: Sequence[OperationLoad], settings: Settings
) -> tuple[float, Message]:
    """The usual one for the force and the rate, unless a part needs a longer one or a cup a slower slide."""
    load, rate = max(loads, key=lambda each: each.least_stroke), _asked_rate(values, loads)
    # A given shortest stroke must be shorter, and a given rating point must lie in the lower half.
    underrun = values["nominal_underrun"] if isinstance(values.get("nominal_underrun"), float) else 0.0
    of_brief = max(1.01 * values.get("least_stroke", 0.0), 2 * underrun)
    needed = max(load.least_stroke, of_brief)
    least = _next_size("stroke", needed, _STROKES, load)
    by_force = settings.proposed_stroke * math.sqrt(values["force"] / MN)
    if is_fed := _is_fed_by_machine(values, loads, settings):
        by_force *= settings.fed_stroke
    wanted = min(by_force, settings.proposed_travel / rate) if rate else by_force
    usual = float(min(_STROKES, key=lambda stroke: abs(math.log(stroke / wanted))))
    # A shorter stroke is a slower slide. The last resort is no standard size.
    strokes = [float(each) for each in reversed(_STROKES) if least <= each <= max(least, usual)]
    for stroke in (*strokes, min(least, _FINE_STROKES * math.ceil(needed / _FINE_STROKES))):
        fastest, cup = _fastest_for_cups(_bare_press({**values, "stroke": stroke}), loads)
        if fastest >= rate:
            break
    if stroke < strokes[0]:
        return stroke, Message("proposal.stroke.cup", name=cup.name)
    if least >= usual and of_brief > load.least_stroke:
        return least, Message("proposal.stroke.brief")
    if least >= usual:
        return least, Message("proposal.stroke.part", name=load.name, least_mm=load.least_stroke)
    if wanted < by_force:
        return usual, Message("proposal.stroke.usual_for_rate", least_mm=load.least_stroke)
    why = "proposal.stroke.usual_with_feed" if is_fed else "proposal.stroke.usual_for_force"
    return usual, Message(why, least_mm=load.least_stroke)


def _is_fed_by_machine(values: Mapping[str, Any], loads: Sequence[OperationLoad], settings: Settings) -> bool:
    """Whether every operation will run continuously, so that no hand needs room in the die."""
    if "continuous" in values or "stroke_use" in values:
        return bool(values.get("continuous"))
    rate = _asked_rate(values, loads)
    at_every_stroke = all(each.parts_per_minute == rate for each in loads)
    return at_every_stroke and ("rate" in values or rate > usual_single_strokes(values["force"], settings))


def _fastest_for_cups(press: Press, loads: Sequence[OperationLoad]) -> tuple[float, OperationLoad]:
    """The highest rate at which no punch meets its blank too fast, and the operation that sets it."""
    rates = [
        each.contact_speed * METRE / (each.contact_arm(press.linkage) * RPM)
        if each.contact_speed
        else math.inf
        for each in loads
    ]
    return min(rates), loads[int(np.argmin(rates))]


def _rate(
    values: Mapping[str, Any], loads: Sequence[OperationLoad], settings: Settings
) -> tuple[float, Message]:
    """Single strokes at a usual rate where parts come slowly enough; else every stroke makes a part."""
    load, press = max(loads, key=lambda each: each.parts_per_minute or 0.0), _bare_press(values)
    name, parts = load.name, load.parts_per_minute
    usual, reason = _usual_rate(press, loads, settings)
    if not parts:
        return usual, reason or Message("proposal.rate.usual")
    if "stroke_use" in values:
        rate = _whole_up(parts / values["stroke_use"])
        return rate, Message("proposal.rate.stroke_use", name=name, parts=parts)
    with_pauses = _whole_up(parts / press_types.stroke_use_range("closed")[1])
    is_too_fast = (
        press.type == "automatic"
        or with_pauses > usual
        or parts > usual_single_strokes(press.force, settings)
    )
    if values.get("continuous", is_too_fast):
        return max(parts, 1.0), Message("proposal.rate.continuous", name=name, parts=parts)
    if with_pauses > usual:
        return with_pauses, Message("proposal.rate.single", name=name, parts=parts)
    return usual, reason or Message("proposal.rate.usual_single", name=name, parts=parts)


def _usual_rate(
    press: Press, loads: Sequence[OperationLoad], settings: Settings
) -> tuple[float, Message | None]:
    """A round rate for the stroke; or a lower one that a cup needs, with that reason."""
    rate = settings.proposed_travel / press.stroke
    if press.type != "automatic":
        rate = min(rate, settings.most_proposed_rate)
    step = 5.0 if rate >= 25 else 1.0
    rate = step * max(round(rate / step), 1)
    fastest, cup = _fastest_for_cups(press, loads)
    if fastest >= rate:
        return rate, None
    return max(float(math.floor(fastest)), 1.0), Message(
        "proposal.rate.cup", name=cup.name, speed_mps=cup.contact_speed
    )


def _whole_up(rate: float) -> float:
    return float(math.ceil(rate - 1e-9))


def needed_underrun(press: Press, loads: Sequence[OperationLoad]) -> tuple[float, Message]:
    """The least round S_н with which a press's plate covers its operations, in mm, and the reason.

        P_н·dS/dα(α_н) ≥ F(α)·dS/dα(α)   at every angle of every operation

    So no operation asks more torque than the nominal force does. A heavy cut also starts within S_н.
    """
    angles = np.radians(np.linspace(0, 180, 1441))
    motion = press.linkage.motion(angles)
    rising = slice(0, min(int(motion.ideal_arm.argmax()), len(angles) // 2) + 1)
    needs = []
    for load in loads:
        heights, forces = np.array(load.points[::-1]).T
        at = np.union1d(motion.travel[motion.travel < load.first_touch], heights)
        # At a step the higher force counts.
        force = np.maximum(*(np.interp(at + side, heights, forces, 0.0, 0.0) for side in (-1e-9, 1e-9)))
        torque = np.max(force * press.linkage.motion(press.linkage.angle_at(at)).ideal_arm)
        height = float(np.interp(torque / press.force, motion.ideal_arm[rising], motion.travel[rising]))
        needs.append((height, "proposal.underrun.torque", load.name))
        if load.cuts and load.peak_force > _HEAVY_CUT * press.force:
            needs.append(
                (
                    max(at for at, force in load.points if force == load.peak_force),
                    "proposal.underrun.cut",
                    load.name,
                )
            )
    height, why, name = max(needs, key=lambda need: (round(need[0], 6), need[1].endswith("cut")))
    step = 0.5 if height < 10 else 1.0
    rounded = max(step * math.ceil(height / step - 1e-6), _LEAST_UNDERRUN)
    longest = math.floor(10 * motion.travel[rising][-1]) / 10
    return min(rounded, longest), Message(why, name=name)


def _uncovered_pull(press: Press) -> float:
    """ρ for the shaft's fatigue: the largest of any operation that the condition at P_н does not cover.

    A load that runs from −ρ·F to F tires a shaft no more than one from 0 to (1 + ρ)·F. So a cut asks nothing
    more if that is below P_н, and the cut lies within the rating point.
    """
    return max(
        (
            each.reverse_load
            for each in press.spec.operations
            if (1 + each.reverse_load) * each.peak_force > press.force
            or each.first_touch > press.nominal_underrun
        ),
        default=0.0,
    )
