"""A front as the plain data of ``result.json``. ``FrontData`` has the keys."""

import re
from collections.abc import Sequence
from dataclasses import asdict
from itertools import groupby
from typing import Any

from crankpress.model import Press, evaluate
from crankpress.model.designs import LAYOUT_VARIABLES
from crankpress.optimizer.outcome import Design, SearchOptions
from crankpress.optimizer.pareto import OBJECTIVES, Front
from crankpress.studies.brief import Brief
from crankpress.studies.reading.names import Names
from crankpress.studies.reading.problems import Problems
from crankpress.studies.results.data import plain, press_data, slim_data
from crankpress.studies.results.operations import operations_data
from crankpress.studies.results.origin import ORIGIN
from crankpress.studies.results.schema import FORMAT
from crankpress.studies.results.verdicts import Verdict

USUAL_OBJECTIVES = ("mass", "reserve")

_NAMES = Names("objective", OBJECTIVES, {"weight": "mass", "mass_kg": "mass", "price": "cost"})


def read_objectives(given: str | Sequence[str] | None) -> tuple[str, ...]:
    """The objectives' names, from a list or from text with commas. Raises ``InputError``."""
    if given is None:
        return USUAL_OBJECTIVES
    if isinstance(given, str):
        given = [word for word in re.split("[,;]", given) if word.strip()]
    problems, names = Problems(), []
    for word in given if isinstance(given, Sequence) else [given]:
        with problems.at("objectives"):
            names.append(_NAMES.read(word))
    problems.raise_any()
    if twice := [name for name in names if names.count(name) > 1]:
        problems.add(f"{twice[0]} is named twice", "Name each objective once", key="objectives")
    elif len(names) not in (2, 3):
        fix = f"Write them with commas, as in mass,reserve. Choose from: {', '.join(OBJECTIVES)}"
        problems.add(f"a front needs two or three, not {len(names)}", fix, key="objectives")
    problems.raise_any()
    return tuple(names)


def _slim(press: Press, designs: list[Design]) -> list[dict[str, Any]]:
    """The designs' slim results, from one evaluation for each run of designs with the same variables."""
    results = []
    for _, run in groupby(designs, lambda design: (*design, *(design[name] for name in LAYOUT_VARIABLES))):
        alike = list(run)
        evaluation = evaluate(press, {name: [design[name] for design in alike] for name in alike[0]})
        results += [slim_data(evaluation, index) for index in range(len(alike))]
    return results


def front_data(brief: Brief, front: Front, names: Sequence[str], options: SearchOptions) -> dict[str, Any]:
    """``names`` are the objectives by which the front was found."""
    points = [
        point | {"objectives": dict(zip(names, values, strict=True))}
        for point, values in zip(_slim(brief.press, front.designs), front.values.tolist(), strict=True)
    ]
    # Whatever the search claims, a design is offered only on the word of a new evaluation.
    if failing := [
        p["design"] for p in points if p["verdict"] != Verdict.PASSES and not p["flywheel_warnings"]
    ]:
        raise RuntimeError(f"the search offered a design that does not pass: {failing[0]}")
    without_points = Verdict.INFEASIBLE if front.infeasible else Verdict.NOT_FOUND
    # The search knows the flywheel's rule, but not the run in time.
    kept = [index for index, point in enumerate(points) if point["verdict"] == Verdict.PASSES]
    knee = min(range(len(kept)), key=lambda place: abs(kept[place] - (front.knee or 0)), default=None)
    whole, points = len(kept) == len(points), [points[index] for index in kept]
    return plain(
        {
            "format": FORMAT,
            "kind": "pareto",
            "verdict": Verdict.PASSES if points else without_points,
            "feasible": bool(points),
            "press": press_data(brief.press),
            "brief": brief.to_dict(),
            **brief.taken.to_dict(),
            **operations_data(brief),
            **ORIGIN,
            "seed": options.seed,
            "objectives": [
                {key: getattr(OBJECTIVES[name], key) for key in ("name", "title", "unit", "sense")}
                for name in names
            ],
            "search": {key: getattr(front, key) for key in ("found", "out_of_time")}
            | {"exhaustive": front.exhaustive and whole},
            "advice": [asdict(advice) for advice in front.advice],
            "knee": None if front.knee is None else knee,
        }
    ) | {"front": points}
