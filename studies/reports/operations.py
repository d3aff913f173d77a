"""The operations and the press proposed for them: in a line each, and as a table."""

from crankpress.studies.locale import N_, _
from crankpress.studies.reports import labels
from crankpress.studies.reports.spreadsheets import OutputTable
from crankpress.studies.reports.words import number, permitted
from crankpress.studies.results.run_types import OperationData, RunData

_ANSWERS = {True: N_("yes"), False: N_("no"), None: N_("not known")}
_PROPOSED = {
    "type": (N_("Type"), "{value}"),
    "force": (N_("Force"), "{value}"),
    "stroke": (N_("Stroke"), N_("{value} mm")),
    "rate": (N_("Rate"), N_("{value} strokes/min")),
    "nominal_underrun": (N_("Rating point"), N_("{value} mm")),
    "reverse_load": (N_("Reverse load"), "{value}"),
}
_COLUMNS = (
    *("name", "kind", "allowed", "limited_by", "reason", "forming_kn", "peak_kn", "work_j", "total_work_j"),
    *("least_stroke_mm", "parts_per_minute", "continuous", "highest_rate_rpm", "highest_single_rate_rpm"),
    *("formula", "calculation"),
)


def proposed(key: str) -> str:
    return _(_PROPOSED[key][0])


def proposal(data: RunData) -> list[tuple[str, str, str]]:
    """What was proposed, its value and the reason."""
    return [
        (proposed(key), _(_PROPOSED[key][1]).format(value=labels.value(each["value"], key)), each["reason"])
        for key, each in data["proposal"].items()
    ]


def answer(operation: OperationData) -> str:
    return _(_ANSWERS[operation["allowed"]])


def asked(operation: OperationData) -> str:
    """Its force, work and rate."""
    return (
        f"{number(operation['peak_kn'])} kN and {number(operation['total_work_j'], 3)} J, {rate(operation)}"
    )


def rate(operation: OperationData) -> str:
    how = (
        _("{rate} a minute continuously")
        if operation["continuous"]
        else _("{rate} a minute in single strokes")
    )
    return how.format(rate=number(operation["parts_per_minute"], 3))


def highest_rate(operation: OperationData, press_rpm: float) -> str:
    """Empty if no rate will do, or none is known."""
    highest, single = operation["highest_rate_rpm"], operation["highest_single_rate_rpm"]
    if single and single >= press_rpm:
        return _("{rate} a minute, with every stroke").format(rate=permitted(single))
    if single and highest and highest != single:
        both = _("{single} a minute in single strokes, or {highest} continuously")
        return both.format(single=permitted(single), highest=permitted(highest))
    if single:
        return _("{rate} a minute in single strokes").format(rate=permitted(single))
    return _("{rate} a minute continuously").format(rate=permitted(highest)) if highest else ""


def line(operation: OperationData, press_rpm: float) -> str:
    """The answer first."""
    sentences = [f"{answer(operation).upper()}. {asked(operation)}."]
    if operation["allowed"] is False:
        sentences.append(operation["reason"] or "")
    if highest := highest_rate(operation, press_rpm):
        sentences.append(f"At most {highest}.")
    if operation["allowed"] and not (operation["limited_by"] or "").startswith("operation"):
        sentences.append(operation["reason"] or "")
    return " ".join(sentences)


def table(data: RunData) -> OutputTable:
    return OutputTable(_COLUMNS, [[dict(each)[key] for key in _COLUMNS] for each in data["operations"]])
