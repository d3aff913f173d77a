"""What ``preview.html`` is filled with: the input as it is understood, before anything is searched."""

from dataclasses import replace
from typing import Any

from crankpress.optimizer.pareto.objectives import provable
from crankpress.studies.brief import Brief
from crankpress.studies.brief.standards import KEY as STANDARDS
from crankpress.studies.brief.taken import Taken
from crankpress.studies.results.data import plain, press_data
from crankpress.studies.results.operations import operations_data
from crankpress.studies.workbench import drawing, wording
from crankpress.studies.workbench.batches import Batch
from crankpress.studies.workbench.uploads import Uploads

_CASES_SHOWN = 8


def of_one_press(brief: Brief, options: dict[str, Any]) -> dict[str, Any]:
    press, data = press_data(brief.press), plain(operations_data(brief))
    if data["operations"]:
        chart = drawing.operation_loads(data["operations"], press["force_kn"])
    else:
        chart = drawing.load_graph(brief.press, brief.taken.record)
    is_front_to_prove = "objectives" in options and "prove" in options
    return {
        "press": press,
        "brief": brief,
        "data": data,
        "chart": chart,
        "notes": _notes(brief.taken),
        "is_unprovable": is_front_to_prove and not provable(options["objectives"].split("; ")),
    }


def of_batch(batch: Batch, uploads: Uploads) -> dict[str, Any]:
    cases = batch.cases
    first = [cases.case(index, batch.method) for index in range(min(cases.count, _CASES_SHOWN))]
    # That note names a column of the results. Here each case says what the standards give it.
    of_cases = [uploads.by_name(note) for note in cases.notes if f'"note: {STANDARDS}"' not in note]
    return {
        "press": None,
        "cases": cases,
        "first": [replace(case, problem=uploads.by_name(case.problem)) for case in first],
        "notes": [*_notes(batch.asked.taken), *of_cases],
    }


def _notes(taken: Taken) -> list[str]:
    """What the standards gave is told apart."""
    of_files = {key: notes for key, notes in taken.notes.items() if key != STANDARDS}
    return [f"{wording.label(key)}: {note}" for key, notes in of_files.items() for note in notes]
