"""What is asked of a family: its presses with their quantities, and the kinds of part to share."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from crankpress.optimizer.family.kinds import KINDS
from crankpress.studies.brief.standards import StandardsSource
from crankpress.studies.reading.fields import Field
from crankpress.studies.reading.names import Names
from crankpress.studies.reading.problems import InputError, Problems, echo, refusal
from crankpress.studies.sweeps.cases import Case, Cases, one_line
from crankpress.studies.sweeps.method import Method
from crankpress.studies.sweeps.running import refuse_if_all_bad
from crankpress.studies.sweeps.verbs import read_request

MOST_PRESSES = 50

_KINDS = Names(
    "kind of part",
    KINDS,
    {"clutches": "clutch", "flywheels": "flywheel", "motors": "motor", "belt": "belts", "gear": "gears"}
    | {"steels": "steel", "shaft_steel": "steel", "муфта": "clutch", "маховик": "flywheel", "сталь": "steel"}
    | {"двигун": "motor", "двигатель": "motor", "паси": "belts", "ремни": "belts"}
    | {"шестерні": "gears", "шестерни": "gears"},
)
_QUANTITY = Field("quantity", least=0, most=1e6, above=True)
_QUANTITY_HEADING = re.compile(
    r"(quantity|quantities|qty|кількість|к-ть|количество|кол-во)\W*((pcs|pieces|units|шт)\W*)?", re.IGNORECASE
)


@dataclass(frozen=True)
class FamilyRequest:
    """``method`` sizes each press by itself. ``kinds`` are in the order of ``KINDS``."""

    cases: Cases
    method: Method
    kinds: tuple[str, ...]
    jobs: int | None

    def quantity(self, case: Case) -> float:
        return _quantity(self.cases, case)


def read_family(
    source: Any,
    share: str | Sequence[str] | None,
    *,
    standards: StandardsSource | None,
    prove: bool,
    quick: bool,
    seed: int,
    jobs: int | None,
    time_limit: float | str | None,
) -> FamilyRequest:
    """From values as they were typed. Raises ``InputError``."""
    kinds = _read_kinds(share)
    cases, method, jobs = read_request(
        source, "size", None, prove, seed, jobs, time_limit, quick=quick, standards=standards
    )
    if cases.count > MOST_PRESSES:
        cause = f"{cases.count} presses are more than a family's limit of {MOST_PRESSES}"
        raise refusal(cause, "Divide the range by size: only presses of about one size can share a part")
    listed = cases.asked.get("quantity")
    if listed is not None and (not isinstance(listed, list | tuple) or len(listed) != cases.count):
        fix = f"List one for each of the {cases.count} presses; the last key changes fastest"
        raise refusal(f"{echo(listed)} is not a quantity for each press", fix, key="quantity")
    checked = _with_quantities(cases)
    refuse_if_all_bad(checked, method)
    return FamilyRequest(checked, method, kinds, jobs)


def _read_kinds(share: str | Sequence[str] | None) -> tuple[str, ...]:
    if share is None:
        return KINDS
    typed = re.findall(r"[^\s,;]+", share) if isinstance(share, str) else share
    if not isinstance(typed, list | tuple | set) or not typed:
        raise refusal("no kind of part is named", f"Choose from: {', '.join(KINDS)}", key="share")
    problems, kinds = Problems(), set()
    for each in typed:
        with problems.at("share"):
            kinds.add(_KINDS.read(each))
    problems.raise_any()
    return tuple(kind for kind in KINDS if kind in kinds)


def _quantity(cases: Cases, case: Case) -> float:
    """To a sweep, a table's column of quantities is a note. Raises ``InputError``."""
    typed = [value for heading, value in case.notes.items() if _QUANTITY_HEADING.fullmatch(heading)]
    if listed := cases.asked.get("quantity"):
        typed = [listed[case.number - 1]]
    problems, quantity = Problems(), 1.0
    with problems.at("quantity"):
        quantity = _QUANTITY.read(typed[0]) if typed else 1.0
    problems.raise_any()
    return int(quantity) if quantity.is_integer() else quantity


def _with_quantities(cases: Cases) -> Cases:
    """A row whose quantity cannot be read is a bad row."""

    def make(index: int) -> Case:
        case = cases.make(index)
        try:
            _quantity(cases, case)
        except InputError as error:
            return replace(case, brief=None, problem=case.problem or one_line(error))
        return case

    notes = []
    for note in cases.notes:
        headings = re.findall('"(.*?)"', note) if note.startswith("Carried along") else []
        used = [each for each in headings if _QUANTITY_HEADING.fullmatch(each)]
        if len(used) < max(len(headings), 1):
            notes.append(note)
        if used:
            notes.append(f'Each press counts as often as its "{used[0]}" says')
    return replace(cases, make=make, notes=tuple(notes))
