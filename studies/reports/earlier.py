"""The remarks of the releases that stored them only in English, known again by their words.

What those releases stored will not change, so these patterns stay as they are.
"""

import re
from string import Formatter
from typing import Any

from crankpress.model.basics.messages import english
from crankpress.studies.locale import N_, _, decimal
from crankpress.studies.reports import labels, names, remarks
from crankpress.studies.results.design_types import MessageId

# Worded otherwise then, with the id of the message that says the same today.
_REWORDED = {
    "Belts: tension each to {tension_n:f} N, at which {force_n:f} N deflects the middle of a span by "
    "{deflection_mm:f} mm.": "provide.belt_tension",
    "Brake: springs set for {torque_knm:f} kN·m. It stops the crank in {time_s:f} s and {overrun_deg:f}°, "
    "its delay included.": "provide.brake",
    "Light curtain: at least {distance_mm:d} mm from the die by this estimate. A measured stop must confirm "
    "it.": "provide.light_curtain",
    "The throw lies outside the shapes that the pin fillet's law was fitted to. Its stress is extrapolated "
    "to the safe side; confirm it by finite elements.": "warning.unusual_throw",
    "The rating point was assumed, by the textbook's tables: {underrun_mm:f} mm above bottom dead centre. "
    "{rest}": "rating_point.assumed",
    "Integrated in time, the flywheel stalls: the drive cannot keep up this work.": "simulation.stall",
    "Integrated in time, the flywheel's speed drops by {drop_percent:f} %, further than "
    "δ = {allowed_percent:f} %. {rest}": "simulation.drop",
    "Integrated in time, the flywheel does not regain its speed {rest}": "simulation.recovery",
    "Integrated in time, the motor overheats: it gives {rms_kw:f} kW RMS and is rated for {rated_kw:f} kW. "
    "{rest}": "simulation.overheating",
}
# These have no message today.
_RETIRED = (
    N_("The brake is weighed with the clutch but not checked."),
    N_("Off-centre load on the slide, shaft stiffness and vibration are not checked."),
    N_("The rim's share of the flywheel's inertia"),
    N_("The rim's share of the flywheel's mass"),
    N_("The flywheel takes {time} s to run up: specify a slip-ring motor or a converter start."),
    N_("The flywheel takes {time} s to run up: have the motor's maker confirm the start."),
    N_("Motor: slip rings or a converter start, as the flywheel takes {time} s to run up."),
    N_("The {bearing} bearing would reach {hot} °C on grease, above {limit} °C: it needs circulating oil."),
    N_("Keys would crush, so these joints are checked as involute splines: {checks}."),
    N_("For a press with keys only, set splined_hubs = 0 under [limits]."),
    N_("{quantity} is {value} {unit}, above the {span} of {count} real presses of {forces} MN."),
    N_("{quantity} is {value} {unit}, below the {span} of {count} real presses of {forces} MN."),
)
# Today's messages that are too loose a pattern, or that hold what only an id can tell.
_NOT_BY_WORDS = re.compile(
    r"advice\.(one|together|if_allowed|nearest_fails|misfit|leave_some)|provide\.joint|operation\.|rating_point\.makers|practice\.(above|below)"
)
_JOINT = re.compile(r"(?:Main shaft|Countershaft (\d)): hub joint(?: of the (\w+))?, (.+)\.")
_FIELDS = {"checks": r"[\w., ]+?\w", "quantity": r"[\w' ]+?", "unit": r" ?\S*", "key": r"\w+", "rest": ".+"}


def said(text: str) -> str | None:
    """In the language that is spoken; None if the words are not known."""
    if joint := _JOINT.fullmatch(text):
        shaft = f"countershaft_{joint[1]}" if joint[1] else "main_shaft"
        args = {"check": f"{shaft}.{joint[2]}_hub", "designation": said(joint[3]) or joint[3]}
        return remarks.said({"id": "provide.joint", "args": args})
    if steps := _advice(text):
        return remarks.said(steps)
    if message := _message(text):
        return remarks.said(message)
    for pattern in _RETIRED:
        if (values := _values(pattern, text)) is not None:
            return _(pattern).format_map({name: _spoken(name, value) for name, value in values.items()})
    first, _stop, rest = text.partition(". ")
    both = [said(f"{first}."), said(rest)] if rest else [None]
    return " ".join(filter(None, both)) if all(both) else None


def _message(text: str) -> MessageId | None:
    today = {pattern: name for name, pattern in english().items() if not _NOT_BY_WORDS.match(name)}
    for pattern, name in (_REWORDED | today).items():
        if (values := _values(pattern, text)) is not None:
            return {"id": name, "args": values}
    return None


def _advice(text: str) -> MessageId | None:
    """One change of the brief, or several together."""
    clauses = names.lowered(text.removeprefix("Change these together: ").removesuffix("."))
    steps = [_message(clause) for clause in re.split("; (?!it passes)", clauses)]
    if not all(step and step["id"].startswith("advice.") for step in steps):
        return None
    if len(steps) > 1:
        return {"id": "advice.together", "args": {"steps": steps}}
    return {"id": "advice.one", "args": {"step": steps[0]}}


def _values(pattern: str, text: str) -> dict[str, Any] | None:
    """What stands in a pattern's fields, if the text has its words."""
    expression, kinds = "", {}
    for plain, name, spec, _how in Formatter().parse(pattern):
        expression += re.escape(plain)
        if name:
            kinds[name] = {"d": int, "f": float, "g": float}.get((spec or "")[-1:], str)
            own = _FIELDS.get(name, r"[\w .–-]+?") if kinds[name] is str else r"\d+(?:\.\d+)?"
            expression += f"(?P<{name}>{own})"
    if not (found := re.fullmatch(expression, text)):
        return None
    return {
        name: kind(found[name]) if kind is not str else _key(name, found[name])
        for name, kind in kinds.items()
    }


def _key(name: str, words: str) -> str:
    return words.replace(" ", "_") if name.endswith(("bearing", "part")) else words


def _spoken(name: str, value: str) -> str:
    if name == "checks":
        return ", ".join(
            dict.fromkeys(labels.part_name(each.partition(".")[0]) for each in value.split(", "))
        )
    if name == "bearing":
        return names.word(value)
    if name == "unit":
        return names.unit(value)
    return _(value) if name == "quantity" else decimal(value)
