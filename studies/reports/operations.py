"""The operations and the press proposed for them: in a line each, and as a table."""

from crankpress.studies.reports.spreadsheets import OutputTable
from crankpress.studies.reports.words import number, permitted
from crankpress.studies.results.run_types import OperationData, RunData

_ANSWERS = {True: "yes", False: "no", None: "not known"}
_PROPOSED = {
    "type": ("Type", "{}"),
    "force": ("Force", "{}"),
    "stroke": ("Stroke", "{} mm"),
    "rate": ("Rate", "{} strokes/min"),
    "nominal_underrun": ("Rating point", "{} mm"),
    "reverse_load": ("Reverse load", "{}"),
}
_COLUMNS = (
    *("name", "kind", "allowed", "limited_by", "reason", "forming_kn", "peak_kn", "work_j", "total_work_j"),
    *("least_stroke_mm", "parts_per_minute", "continuous", "highest_rate_rpm", "highest_single_rate_rpm"),
    *("formula", "calculation"),
)


def proposal(data: RunData) -> list[tuple[str, str, str]]:
    """What was proposed, its value and the reason."""
    return [
        (_PROPOSED[key][0], _PROPOSED[key][1].format(number(each["value"], 6)), each["reason"])
        for key, each in data["proposal"].items()
    ]


def answer(operation: OperationData) -> str:
    return _ANSWERS[operation["allowed"]]


def asked(operation: OperationData) -> str:
    """Its force, work and rate."""
    return (
        f"{number(operation['peak_kn'])} kN and {number(operation['total_work_j'], 3)} J, {rate(operation)}"
    )


def rate(operation: OperationData) -> str:
    how = "continuously" if operation["continuous"] else "in single strokes"
    return f"{number(operation['parts_per_minute'], 3)} a minute {how}"


def highest_rate(operation: OperationData, press_rpm: float) -> str:
    """Empty if no rate will do, or none is known."""
    highest, single = operation["highest_rate_rpm"], operation["highest_single_rate_rpm"]
    if single and single >= press_rpm:
        return f"{permitted(single)} a minute, with every stroke"
    ways = [f"{permitted(single)} a minute in single strokes"] if single else []
    if highest and highest != single:
        ways.append(f"{permitted(highest)}{'' if single else ' a minute'} continuously")
    return ", or ".join(ways)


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
