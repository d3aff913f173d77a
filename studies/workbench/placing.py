"""Each problem beside its field, in the form's words."""

import re
from collections.abc import Mapping
from dataclasses import replace

from crankpress.studies.brief import keys
from crankpress.studies.brief.operation_keys import FIELDS
from crankpress.studies.brief.operations import TABLE as OPERATIONS
from crankpress.studies.brief.record.samples import OPTIONS
from crankpress.studies.reading.problems import InputError, Problem
from crankpress.studies.workbench import operation_fields, shop, wording
from crankpress.studies.workbench.typed import BRIEF_TABLES, MOST_AXES, Typed
from crankpress.studies.workbench.uploads import UPLOAD

_BY_KEY = {
    "objectives": "option.objectives",
    "share": "option.share",
    "table": "file.table",
    "sweep": "axis0.key",
    OPERATIONS: "option.basis",
}


def placed(error: InputError, typed: Typed) -> list[dict[str, str]]:
    """Each problem with the name of the field beside which it belongs, which is empty if none does."""
    found = []
    for problem in error.problems:
        field = _field(problem, typed.values)
        # A graph that could not be read was left out, but it is not missing.
        if field.endswith(".load_graph") and field in typed.values and "is missing;" in problem.cause:
            continue
        text = typed.uploads.by_name(_in_words(problem, field))
        found.append({"field": field, "key": problem.key, "label": _label(problem), "text": text})
    return found


def _field(problem: Problem, values: Mapping[str, str]) -> str:
    if of_operation := operation_fields.field_of(problem, values):
        return of_operation
    key, _, within = problem.key.partition(", ")
    if key == "load_graph" and f"record.{within}" in values:
        return f"record.{within}"
    for name, text in values.items():
        if problem.file and text.startswith(UPLOAD) and text.removeprefix(UPLOAD) in problem.file:
            return name
    if _is_of_standards(problem) or (problem.file and problem.file == values.get(shop.CALLED)):
        return shop.FIELD
    axes = [f"axis{number}.key" for number in range(MOST_AXES)]
    given = [name for name in axes if values.get(name) == key]
    given += [name for table in (*BRIEF_TABLES, "option", "file") if (name := f"{table}.{key}") in values]
    if given:
        return given[0]
    if key in keys.FLAT:
        return ".".join(keys.find_key(key))
    return _BY_KEY.get(key, "")


def _is_of_standards(problem: Problem) -> bool:
    """A value of the shop's that does not suit this press."""
    return problem.place.startswith("by ")


def _label(problem: Problem) -> str:
    return ", ".join(map(wording.label, problem.key.split(", ")))


def _in_words(problem: Problem, field: str) -> str:
    """Its text, without the label of the field beside which it stands."""
    key, _, within = problem.key.partition(", ")
    if problem.file:
        # What is to be mended in a file is told in that file's words.
        kept = "" if field.endswith(f".{problem.key}") else problem.key
        fix = wording.with_record_fields(problem.fix)
        if field == shop.FIELD:
            fix = fix.replace(wording.DROP_IT, wording.DROP_A_MAKERS_TABLE)
        return str(replace(problem, key=kept, fix=fix))
    label = _label(problem)
    is_of_operation = field.startswith(OPERATIONS)
    if field.startswith("record") or field == "option.basis" or (is_of_operation and not within):
        label = ""
    elif field.endswith((f".{key}", ".key")):
        label = wording.label(within) if within in OPTIONS else within
    known = {*FIELDS, *keys.FLAT} if is_of_operation else keys.FLAT
    fix = wording.as_typed_in(wording.in_form_words(problem.fix, known))
    text = str(Problem(wording.in_form_words(problem.cause, known), fix, label))
    return re.sub(r"^[a-z](?=[a-z]* )", lambda first: first[0].upper(), text)
