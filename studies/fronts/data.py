"""A front as the plain data of ``result.json``. ``FrontData`` has the keys."""

import re
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from crankpress.model import Press
from crankpress.optimizer.outcome import SearchOptions
from crankpress.optimizer.pareto import OBJECTIVES, Front, objective_values
from crankpress.optimizer.pareto.front import evaluations
from crankpress.optimizer.pareto.objectives import provable
from crankpress.studies.brief import Brief
from crankpress.studies.reading.names import Names
from crankpress.studies.reading.problems import Problems
from crankpress.studies.results.data import plain, press_data, slim_data
from crankpress.studies.results.knee import bend
from crankpress.studies.results.operations import operations_data
from crankpress.studies.results.origin import ORIGIN
from crankpress.studies.results.schema import FORMAT
from crankpress.studies.results.verdicts import Verdict

# Released programs count on the first pair. The second answers the more common question.
USUAL_OBJECTIVES, LEADING_OBJECTIVES = ("mass", "reserve"), ("mass", "force")

_NAMES = Names(
    "objective",
    OBJECTIVES,
    {"weight": "mass", "mass_kg": "mass", "price": "cost", "rated_force": "force", "rated_force_kn": "force"},
)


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
        fix = f"Write them with commas, as in mass,force. Choose from: {', '.join(OBJECTIVES)}"
        problems.add(f"a front needs two or three, not {len(names)}", fix, key="objectives")
    problems.raise_any()
    return tuple(names)


def _points(press: Press, front: Front, names: Sequence[str]) -> list[dict[str, Any]]:
    slim, diameters = [], []
    for evaluation in evaluations(press, front.designs):
        slim += [slim_data(evaluation, index) for index in range(evaluation.size)]
        diameters += objective_values(evaluation, ["size"])[:, 0].tolist()
    return [
        point
        | {
            "objectives": dict(zip(names, front.values[index].tolist(), strict=True)),
            "rated_force_kn": front.forces_kn[index],
            "largest_diameter_mm": diameters[index],
            "lower_bound_kg": front.bounds_kg and front.bounds_kg[index],
        }
        for index, point in enumerate(slim)
    ]


def front_data(brief: Brief, front: Front, names: Sequence[str], options: SearchOptions) -> dict[str, Any]:
    """``names`` are the objectives by which the front was found."""
    points = _points(brief.press, front, names)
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
    data = plain(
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
                | {"base": front.bases.get(name, 0.0)}
                for name in names
            ],
            "search": {key: getattr(front, key) for key in ("found", "out_of_time", "space")}
            | {"exhaustive": front.exhaustive and whole, "proven": front.proven and whole}
            | {"prove": options.prove, "provable": provable(names) is not None},
            "advice": [asdict(advice) for advice in front.advice],
            "knee": None if front.knee is None else knee,
        }
    )
    return data | {"has_knee": bend(data | {"front": points}) is not None, "front": points}
