"""What the terminal says of a result, as sections of plain words."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from crankpress.model.press.variables import stage_of
from crankpress.studies.reports import analyses, operations, proposed_shaft, simplest, verdict
from crankpress.studies.reports.words import (
    MISSING,
    floor,
    mass,
    number,
    percent,
    permitted,
    title,
    value_and_limit,
    variable,
)
from crankpress.studies.results.design_types import CheckData, DesignData, MessageId
from crankpress.studies.results.run_types import AdviceData, DesignResult, RunData
from crankpress.studies.results.schema import is_only_proposed, present, shown_design
from crankpress.studies.results.verdicts import Verdict

_LIMITS = {">=": "at least", "<=": "at most"}
_PARTS = {"clutch": "Clutch and motor", "motor": "Clutch and motor", "belt": "Belts", "flywheel": "Belts"}
_PARTS |= {"wheel": _PARTS["clutch"], "brake": _PARTS["clutch"], "pulley": _PARTS["belt"]}
VERDICTS: dict[str, tuple[str, str]] = {
    Verdict.PASSES: ("PASSES every check", "green"),
    Verdict.PARTIAL: ("INCOMPLETE: the checks made pass, but not every part was checked", "yellow"),
    Verdict.FAILS: ("FAILS", "red"),
    Verdict.INFEASIBLE: ("NO FEASIBLE DESIGN: nothing in the searched space passes every check", "red"),
    Verdict.NOT_FOUND: ("NO FEASIBLE DESIGN FOUND", "red"),
}


@dataclass(frozen=True)
class TextBlock:
    """A heading over rows. ``columns`` has a letter for each: l left, r right, w wrapped."""

    heading: str
    columns: str
    rows: Sequence[Sequence[str]]
    colour: str = ""
    row_colours: Mapping[int, str] = field(default_factory=dict)


def opening(data: RunData) -> TextBlock:
    """The press as it was understood."""
    press = data["press"]
    duty = (
        f"{press['type']}, {number(press['force_kn'], 6)} kN, stroke {number(press['stroke_mm'])} mm, "
        f"{number(press['rate_rpm'])} strokes/min"
    )
    nominal = (
        f"The nominal force P_н may act from {number(press['nominal_underrun_mm'], 3)} mm "
        f"({number(press['nominal_angle_deg'], 3)}°) above bottom dead centre"
    )
    # A design has these beside its verdict.
    taken = [[f"{label}: {text}"] for label, text in _taken(data) if "front" in data]
    if "front" in data:
        taken += [[f"{each['name']}: {operations.asked(each)}"] for each in data["operations"]]
    why = [[f"{label} {value}: {reason}"] for label, value, reason in operations.proposal(data)]
    heading = press["name"] or "Press"
    if why:
        heading, why = f"{heading}, proposed for the operations", [[], *why]
    return TextBlock(heading, "w", [[duty], [nominal], *taken, *why])


def _taken(data: RunData) -> list[tuple[str, str]]:
    """What was understood of each file."""
    return [(title(key), ". ".join(notes)) for key, notes in data["taken"].items()]


def details(data: DesignResult, everything: bool) -> list[TextBlock]:
    """The dimensions and the checks nearest their limits, or ``everything``."""
    if not (shaft := data["proposed_shaft"]):
        return _details(data, everything)
    listed = verdict.telling_checks(shaft)[: None if everything else verdict.NEAREST_CHECKS]
    return [
        *([] if is_only_proposed(data) else _details(data, everything)),
        TextBlock("Main shaft, proposed from its journal", "llw", proposed_shaft.steps(shaft)),
        _checks("Checks with the proposed sizes", shaft, listed),
    ]


def _details(data: DesignResult, everything: bool) -> list[TextBlock]:
    design = shown_design(data)
    if not design["design"]:
        return []
    if data["nearest"]:
        return [_dimensions(design, "Nearest design. It FAILS: do not build it", "red")]
    listed = verdict.telling_checks(design)
    if not everything:
        more = "--all adds the masses, the other checks, and what the builder must provide."
        return [
            _dimensions(design, "Design"),
            _checks("Checks nearest their limits", design, listed[: verdict.NEAREST_CHECKS]),
            TextBlock("", "w", [[more]]),
        ]
    others = len(design["checks"]) - len(listed)
    return [
        _dimensions(design, "Design"),
        _masses(design),
        _checks("Checks, by utilisation", design, listed),
        TextBlock("", "w", [[f"Rules of fit and proportion that also hold: {others}"]] if others else []),
        TextBlock("The builder must provide", "w", [[text] for text in design["specification"]]),
        TextBlock(
            "Beside real presses", "w", [[each["note"]] for each in design["practice"] if each["note"]]
        ),
        *explanations(data),
    ]


def late_edge(data: DesignResult) -> TextBlock:
    """What another gear stage saves is known only with the explanations, after the answer is shown."""
    edges = [each for each in present(data["search"])["edges"] if each["variable"] == "gear_stages"]
    return TextBlock("", "lw", [("Beyond that", verdict.edge(each)) for each in edges])


def explanations(data: DesignResult) -> list[TextBlock]:
    if not (data["search"] and data["search"]["explained"]):
        return []
    return [
        TextBlock("Checks that keep it from being lighter", "w", _binding(data)),
        TextBlock("Lightest alternatives", "lw", _alternatives(data)),
    ]


def closing(data: DesignResult) -> TextBlock:
    """The verdict, with what must be read beside it."""
    design = data["nearest"] or data
    failing = verdict.failing_checks(data)
    heading, colour = VERDICTS[data["verdict"]]
    if data["verdict"] == Verdict.PARTIAL and is_only_proposed(data):
        heading = "INCOMPLETE: the main shaft is only proposed"
    if data["verdict"] == Verdict.FAILS and failing:
        heading += f" {len(failing)} of {len(design['checks'])} checks"
    if data["filled_in"]:
        heading += ", with ASSUMED values"
    if verdict.is_unproven(data):
        heading += ", but is NOT PROVEN the lightest"
    rows = _operations(data)
    # An operation's own line tells why the press does not allow it.
    told = {
        each["limited_by"]
        for each in data["operations"]
        if (each["limited_by"] or "").startswith("operation")
    }
    label = "Failing" if data["design"] else "Nearest fails"
    rows += [(label, _miss(name, design)) for name in failing if name not in told]
    rows += [("To relax", _advice(advice)) for advice in data["advice"]]
    if data["design"]:
        if data["filled_in"]:
            rows.append(("Assumed", verdict.assumed(data)))
        if data["proposed_shaft"]:
            rows.append(("Proposed", proposed_shaft.outcome(data["proposed_shaft"])))
        if not is_only_proposed(data):
            rows += _key_figures(data)
        if "within" in data:
            rows.append(("Within", simplest.choice(data)))
        if data["rating"]:
            rows += _rating(data)
        rows += _analyses(data)
        rows += _unchecked(shown_design(data))
        rows += [("Not usual", note) for note in data["outside_notes"]]
        rows += [("Warning", warning) for warning in data["warnings"] + data["flywheel_warnings"]]
    rows += _taken(data)
    if note := data["rating_point_note"]:
        rows.append(("Note", note))
    if data["search"]:
        rows.append(("Search", verdict.proof(data)))
        rows += [("Beyond that", verdict.edge(each)) for each in data["search"]["edges"][:1]]
    if data["design"]:
        rows.append(("Out of scope", " ".join(data["out_of_scope"])))
    # A label stands once over its run of rows.
    labels = ["", *(label for label, _ in rows)]
    rows = [("" if label == last else label, text) for last, (label, text) in zip(labels, rows, strict=False)]
    return TextBlock(heading, "lw", rows, colour)


def _operations(data: DesignResult) -> list[tuple[str, str]]:
    """Where a search found no drive, its advice says what stands in the way."""
    rows = []
    for each in data["operations"]:
        text = operations.line(each, data["press"]["rate_rpm"]) if data["design"] else operations.asked(each)
        rows.append(("Operations", f"{each['name']}: {text}"))
    return rows


def _in_two_columns(rows: Sequence[Sequence[str]]) -> list[list[str]]:
    half = (len(rows) + 1) // 2
    return [[*left, *right] for left, right in zip_longest(rows[:half], rows[half:], fillvalue=())]


def _part_of(name: str) -> str:
    if stage := stage_of(name):
        return f"Stage {stage}"
    return "Belts" if name == "motor_pulley" else _PARTS.get(name.partition("_")[0], "Main shaft")


def _dimensions(design: DesignData, heading: str, colour: str = "") -> TextBlock:
    """By their names in a brief, so that any can be copied there and fixed."""
    parts: dict[str, list[tuple[str, str]]] = {}
    for name, value in present(design["design"]).items():
        chosen = " *" if name in design["filled_in"] else ""
        unit = "" if value is None else design["variables"][name]["unit"]
        text = f"{variable(value, name)} {unit}".rstrip() + chosen
        parts.setdefault(_part_of(name), []).append((name, text))
    rows: list[list[str]] = []
    for part in (parts[name] for name in sorted(parts, key=lambda name: name in _PARTS.values())):
        if rows:
            rows.append([])
        rows += _in_two_columns(part)
    if design["filled_in"]:
        heading += " (* not in the brief: assumed by the model)"
    return TextBlock(heading, "lwlw", rows, colour)


def _masses(design: DesignData) -> TextBlock:
    rows = [(title(piece), _kg(kg)) for piece, kg in design["masses_kg"].items()]
    return TextBlock(
        "Masses",
        "lrlr",
        [[*row[:2], f"    {row[2]}", row[3]] if row[2:] else row for row in _in_two_columns(rows)],
    )


def _kg(kg: float | None) -> str:
    return mass(kg) if kg is None else f"{mass(kg)} kg"


def _value_and_limit(check: CheckData) -> tuple[str, str]:
    value, limit = value_and_limit(check)
    unit = "" if check["value"] is None else check["unit"]
    return f"{value} {unit}".rstrip(), f"{_LIMITS[check['relation']]} {limit}"


def _checks(heading: str, design: DesignData, names: Sequence[str]) -> TextBlock:
    checks = [design["checks"][name] for name in names]
    rows = [
        (
            f"{'' if check['passes'] else 'FAILS '}{percent(check['utilisation'])}",
            check["title"],
            *_value_and_limit(check),
        )
        for check in checks
    ]
    red = {index: "red" for index, check in enumerate(checks) if not check["passes"]}
    return TextBlock(heading, "rwll", rows, row_colours=red)


def _binding(data: DesignResult) -> list[list[str]]:
    return [[", ".join(data["search"]["binding"])]] if data["search"] and data["search"]["binding"] else []


def _alternatives(data: DesignResult) -> list[tuple[str, str]]:
    """For each main choice, what its nearest other values would weigh. Of schemes, all are shown."""
    found: dict[str, list[str]] = {}
    alternatives = data["search"]["alternatives"] if data["search"] else []
    for each in sorted(alternatives, key=lambda each: each["mass_kg"] or math.inf):
        name, kg = each["variable"], each["mass_kg"]
        if each["value"] != present(data["design"]).get(name) and (kg or name in ("scheme", "gear_stages")):
            more = f"{kg - present(data['mass_kg']):+.1f} kg" if kg else "none found"
            found.setdefault(name, []).append(f"{variable(each['value'], name)} ({more})")
    return [(name, ", ".join(values if name == "scheme" else values[:3])) for name, values in found.items()]


def _miss(name: str, design: DesignData) -> str:
    check = design["checks"][name]
    if check["utilisation"] is None and None in (check["value"], check["limit"]):
        return f"{check['title']}: no value, as the method does not cover this design ({name})"
    value, limit = _value_and_limit(check)
    used = "" if check["utilisation"] is None else f", {percent(check['utilisation'])}"
    return f"{check['title']}: {value}, must be {limit} ({name}{used})"


def _advice(advice: AdviceData) -> str:
    text = advice["text"]
    return (
        text if advice["mass_kg"] is None else f"{text.rstrip('.')} (then at most {_kg(advice['mass_kg'])})"
    )


def _key_figures(data: DesignResult) -> Iterator[tuple[str, str]]:
    yield "Mass", _kg(data["mass_kg"]) + (", of the parts described" if data["unchecked"] else "")
    if (least := data["least_permissible_force_kn"]) is not None:
        yield (
            "Reserve",
            f"{floor(data['reserve'], 3)}: the shaft and the gears permit P_Dmin = {permitted(least)} kN",
        )


def _analyses(data: DesignResult) -> list[tuple[str, str]]:
    """A drive that fails has its passport in the report, and its loads can wait."""
    if not data["feasible"]:
        return []
    lines = [
        ("Permitted force", analyses.makers_force(data)),
        ("Permitted work", analyses.work(data)),
        ("Permitted work", data["capacity"] and data["capacity"]["note"]),
        ("Energy", analyses.energy(data)),
        ("Frame's loads", analyses.frame(data)),
        ("In a jam", analyses.jam(data)),
    ]
    return [(label, text) for label, text in lines if text]


def _unchecked(data: DesignData) -> Iterator[tuple[str, str]]:
    """Each missing variable is named once, though a part needs most of those before it in the drive."""
    ids: dict[str, MessageId] = data["messages"].get("unchecked", {})
    needs = {part: why["args"]["variables"] for part, why in ids.items() if why["id"] == "unchecked.needs"}
    named: set[str] = set()
    for part in sorted(data["unchecked"], key=lambda part: len(needs.get(part, ()))):
        why = data["unchecked"][part]
        if named.intersection(needs.get(part, ())):
            why = "needs " + ", ".join(
                [*(name for name in needs[part] if name not in named), "values named above"]
            )
        named.update(needs.get(part, ()))
        yield "Not checked", f"{part}: {why}"


def _rating(data: DesignResult) -> Iterator[tuple[str, str]]:
    rating = present(data["rating"])
    without = f", WITHOUT {', '.join(rating['leaves_out'])}" if rating["leaves_out"] else ""

    def rated(amount: str, unit: str, limit: str | None) -> str:
        if amount == MISSING:
            return f"none: {limit} fails at any value"
        return (
            f"{amount} {unit}{without}, limited by {limit}" if limit else f"at least {amount} {unit}{without}"
        )

    yield (
        "Largest force",
        rated(permitted(rating["force_kn"]), "kN at the nominal angle", rating["force_limited_by"]),
    )
    for joint, own in rating["by_joint"].items():
        force = rated(permitted(own["force_kn"]), "kN", own["force_limited_by"])
        yield "Largest force", f"if the assumed joints are {joint}: {force}"
    yield (
        "Largest underrun",
        rated(floor(rating["underrun_mm"], 2), "mm at P_н", rating["underrun_limited_by"]),
    )
    in_rating = {rating["force_limited_by"], *present(data["curves"])["permissible_kn"]}
    if any(not check["passes"] and name not in in_rating for name, check in data["checks"].items()):
        yield "", "A lower force does not help a failing check that does not depend on the force."
