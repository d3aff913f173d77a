"""A brief's operations as a form's fields: ``operation1.thickness``, and ``record1.zero`` for its file."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from crankpress.model.operations.kinds import KEYS, OF_ANY_KIND
from crankpress.studies.brief.operation_keys import FIELDS
from crankpress.studies.brief.operations import MOST_OPERATIONS, TABLE
from crankpress.studies.brief.record.samples import OPTIONS
from crankpress.studies.reading.problems import Problem

NUMBERS = range(1, MOST_OPERATIONS + 1)

_PLACE = re.compile(rf"{TABLE} (\d+)")
_STRENGTHS = ("shear_strength", "tensile_strength")


def kinds_having(key: str) -> list[str]:
    return [kind for kind, own in KEYS.items() if key in (*OF_ANY_KIND, *own)]


def of_its_kind(texts: Mapping[str, str]) -> dict[str, str]:
    """The fields of another kind keep their texts, out of sight, and do not count."""
    kind = texts.get("kind")
    return {
        key: text
        for key, text in texts.items()
        if kind not in KEYS or key not in FIELDS or kind in kinds_having(key)
    }


def of_its_graph(problems: Iterable[Problem], number: int) -> list[Problem]:
    """The graph was read in a brief of its own, where its operation is the first."""
    located = []
    for problem in problems:
        if not problem.file and (not problem.key or _PLACE.match(problem.place)):
            key = f"load_graph, {problem.key}" if problem.key in OPTIONS else problem.key or "load_graph"
            problem = replace(problem, key=key, place=f"{TABLE} {number}")
        located.append(problem)
    return located


def field_of(problem: Problem, values: Mapping[str, str]) -> str | None:
    """The field beside which a problem belongs, if it is one of an operation."""
    if problem.file or not (place := _PLACE.match(problem.place)):
        return None
    number, (key, _, within) = place[1], problem.key.partition(", ")
    if f"record{number}.{within}" in values:
        return f"record{number}.{within}"
    # A strength is more often taken from the material than typed.
    if key in _STRENGTHS and f"{TABLE}{number}.{key}" not in values:
        key = "material"
    return f"{TABLE}{number}.{key if key in FIELDS else 'kind'}"
