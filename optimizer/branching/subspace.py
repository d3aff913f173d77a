"""Branch and bound in a subspace, by one process and with no study: for questions that follow a search."""

import math
from dataclasses import dataclass, replace

from crankpress.model.press.layout import Layout
from crankpress.model.press.variables import LAYOUT_VARIABLES
from crankpress.optimizer.branching.branch_and_bound import BranchAndBound, Clock, cutoff_for
from crankpress.optimizer.branching.leaves import Found, in_cheapest_materials
from crankpress.optimizer.branching.regions import regions_of
from crankpress.optimizer.space.allowed import Allowed
from crankpress.optimizer.space.space import Space


@dataclass(frozen=True)
class Searched:
    """No design of the subspace is lighter than ``lower_bound_kg``. The ``effort`` was spent, in s."""

    found: Found | None
    lower_bound_kg: float
    effort: float


def layouts_by_cut(space: Space) -> dict[tuple[tuple[str, Allowed], ...], list[Layout]]:
    """The layouts to search together. A space too wide for one table of pairs is cut by its pinions."""
    cuts: dict[tuple[tuple[str, Allowed], ...], list[Layout]] = {}
    for region in regions_of(space):
        teeth = tuple(item for item in region.focus.items() if item[0] not in LAYOUT_VARIABLES)
        cuts.setdefault(teeth, []).append(region.layout)
    return cuts


def search_subspace(
    space: Space,
    effort: float,
    *,
    patience: float = 0.0,
    cutoff_kg: float = math.inf,
    clock: Clock,
) -> Searched:
    """The lightest design under the cutoff that an ``effort`` finds.

    If it finds none, the search goes on to the first design, or until the ``patience`` is spent.
    """
    cuts = layouts_by_cut(space)
    found, bound_kg, spent = None, math.inf, 0.0
    for teeth, layouts in cuts.items():
        search = BranchAndBound(space.focused(dict(teeth)), cutoff_kg=cutoff_kg, layouts=layouts)
        search.run(effort / len(cuts), clock)
        if not found:
            search.run_to_first(patience / len(cuts), clock)
        bound_kg, spent = min(bound_kg, search.lower_bound_kg), spent + search.effort
        if search.best:
            found, cutoff_kg = replace(search.best, row=None), cutoff_for(search.best.mass_kg)
    return Searched(found and in_cheapest_materials(space, found), bound_kg, spent)
