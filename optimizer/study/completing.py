"""From a trial's leading choices to a whole design, by a short branch and bound. Any process can do it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from crankpress.model import designs
from crankpress.model.evaluation import evaluate
from crankpress.model.parts.belts import LIVES
from crankpress.model.press.press import Press
from crankpress.optimizer.branching import tuning
from crankpress.optimizer.branching.branch_and_bound import BranchAndBound, Clock, cutoff_for
from crankpress.optimizer.branching.cells import Completion
from crankpress.optimizer.branching.frontier import WHOLE
from crankpress.optimizer.branching.leaves import Found, in_cheapest_materials
from crankpress.optimizer.branching.regions import name_of, regions_of
from crankpress.optimizer.outcome import Design
from crankpress.optimizer.space.rows import product
from crankpress.optimizer.space.space import Space, same

# Optuna's constraints, which are met at 0 or less. The prefix leaves the plain names to a user's own.
FORCE_CONSTRAINT, BELT_CONSTRAINT = "crankpress.permissible_force", "crankpress.belt_life"


def measures(press: Press, design: Design) -> tuple[dict[str, Any], dict[str, float]]:
    """The ``user_attrs`` and the constraints of a trial whose design passes."""
    result = evaluate(press, design)
    reserve = float(result.least_permissible_force[0] / press.force)
    lives = (check for name, check in result.checks.items() if name in LIVES)
    belts_used = max(float(np.max(check.utilisation)) for check in lives)
    # A check forgives a rounding error, but Optuna does not.
    constraints = {FORCE_CONSTRAINT: min(1 - reserve, 0.0), BELT_CONSTRAINT: min(belts_used - 1, 0.0)}
    return {"design": design, "cost": float(result.cost[0]), "reserve": reserve}, constraints


def complete_choices(space: Space, chosen: Mapping[str, Any], clock: Clock) -> Completion:
    """The lightest design found with these values of ``layout`` and of design variables.

    It is a design of the space, whatever the values. Without one, the completion's ``constraints`` tell by
    about how much the shaft is too weak, if it is.
    """
    cells = list(_cells(space, chosen))
    best: Found | None = None
    bound_kg, evaluated = math.inf, 0
    for cell in cells:
        search = BranchAndBound(cell, cutoff_kg=cutoff_for(best.mass_kg) if best else math.inf)
        stages = cell.layouts[0].stages
        search.run_to_first(tuning.OWN_TRIAL_PATIENCE[stages], clock)
        search.run(tuning.FIRST_TRIAL_EFFORT * max(stages, 1), clock)
        bound_kg, evaluated = min(bound_kg, search.lower_bound_kg), evaluated + search.evaluated
        if search.best and search.best.is_lighter_than(best):
            best = in_cheapest_materials(cell, replace(search.best, row=None))
    constraints = {} if best else _shortfall(cells, chosen.get("journal_diameter"))
    return Completion(best, {WHOLE: bound_kg}, {}, 0.0, evaluated, constraints=constraints)


def _cells(space: Space, chosen: Mapping[str, Any]) -> Iterator[Space]:
    """Each region that has all the values, focused on them."""
    values = {name: value for name, value in chosen.items() if name != "layout"}
    for region in regions_of(space):
        layout = region.layout
        shared = {name: listed for name, listed in region.focus.items() if name in values}
        if (
            chosen.get("layout", name_of(layout)) == name_of(layout)
            and replace(region, focus=shared).holds(values)
            and all(name in shared or designs.applies(layout, name) for name in values)
        ):
            yield space.focused(region.focus | same(values, values))


def _shortfall(cells: list[Space], journal: float | None) -> dict[str, float]:
    """By how much the shaft is too weak, which shows a sampler the way to thicker journals."""
    reserve = max((_shaft_reserve(cell, journal) for cell in cells), default=0.0) if journal else 0.0
    return {FORCE_CONSTRAINT: 1 - reserve} if 0 < reserve < 1 else {}


def _shaft_reserve(cell: Space, journal: float) -> float:
    """P_Dmin/P_н of the shaft by itself: the best, with the thickest pin, of its ranges' corners."""
    (layout,) = cell.layouts
    scheme = layout.scheme
    sizes = {"journal_diameter": np.array([journal]), "pin_diameter": cell.pins(scheme, journal)[-1:]}
    for pin in sizes["pin_diameter"]:
        others = [name for name in scheme.dimensions if name not in sizes]
        sizes |= {name: cell.dimension(scheme, name, journal, pin) for name in others}
    sizes["shaft_steel"] = cell.values("shaft_steel")[-1:]
    if not all(map(len, sizes.values())):
        return 0.0
    corners = product(**{name: np.unique(each[[0, -1]]) for name, each in sizes.items()})
    with np.errstate(all="ignore"):
        shafts = evaluate(cell.press, {**corners, **designs.layout_variables(layout)}, step_deg=None)
    return float(np.nan_to_num(shafts.least_permissible_force).max() / cell.press.force)
