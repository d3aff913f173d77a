"""The winner's rivals: the lightest design that the study holds with another value of a main choice.

Each value near the winner's gets a trial of its own, which is a short search in the winner's layout.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from crankpress.model import designs
from crankpress.model.evaluation import evaluate
from crankpress.optimizer.bounds.cranks import CRANK_VARIABLES
from crankpress.optimizer.branching.branch_and_bound import BranchAndBound, Clock
from crankpress.optimizer.branching.cells import Completion, Task, first_design
from crankpress.optimizer.branching.frontier import WHOLE
from crankpress.optimizer.branching.leaves import Found
from crankpress.optimizer.branching.regions import Region
from crankpress.optimizer.branching.subspace import layouts_by_cut
from crankpress.optimizer.outcome import Alternative
from crankpress.optimizer.space.allowed import Allowed, Range
from crankpress.optimizer.space.space import Space, same

# How many values are tried on each side of the winner's.
_NEAREST = {"journal_diameter": 2, "shaft_steel": None, "module_1": 1, "belt_section": 2}
# A rival is sought up to this multiple of the winner's mass.
FARTHEST = 1.3
# A weaker steel is tried in journals up to this multiple of the winner's.
_THICKEST = 1.4
_EFFORT = 0.1
# Another number of stages is a whole drive of its own.
_STAGES_EFFORT = 0.8
# So is another scheme. It gets so long for a first design, and more effort if that is near the winner.
_SCHEME_PATIENCE, _NEAR_SCHEME_EFFORT = 3.0, 1.0


class Rival(NamedTuple):
    """A value of a variable, with all that its search keeps fixed."""

    variable: str
    value: Any
    fixed: dict[str, Any]

    @property
    def name(self) -> str:
        return ", ".join(f"{name} {value}" for name, value in self.fixed.items())


def alternative(variable: str, value: float | str, found: Found | None) -> Alternative:
    if found is None:
        return Alternative(variable, value, None, None)
    return Alternative(variable, value, found.mass_kg, found.design)


def rivals(space: Space, region: Region, best: Found) -> Iterator[Rival]:
    """In the order of the values, the winner's own among them. Other modules and belts keep its crank."""
    crank = {name: best.design[name] for name in CRANK_VARIABLES if name in best.design}
    for name, reach in _NEAREST.items():
        if name not in best.design:
            continue
        sizes = space.journals(region.layout.scheme) if name == "journal_diameter" else space.values(name)
        known = designs.choices(space.press, name)
        values = [known[index] for index in sizes] if known else sizes.tolist()
        winner = values.index(best.design[name])
        kept = crank if name in ("module_1", "belt_section") else {}
        for value in values[max(winner - reach, 0) : winner + reach + 1] if reach else values:
            yield Rival(name, value, kept | {name: value})


def complete_rival(
    space: Space, focus: dict[str, Allowed], best: Found, rival: Rival, clock: Clock
) -> Completion:
    changed = best.design | {rival.variable: rival.value}
    if rival.variable == "shaft_steel":
        if evaluate(space.press, changed).feasible[0]:
            return Completion(Found(changed, best.mass_kg), {WHOLE: 0.0}, {}, 0.0, 1)
        # A steel that is too weak for the winner's journal needs no thinner one.
        journal = best.design["journal_diameter"]
        focus = focus | {"journal_diameter": Range(journal, _THICKEST * journal)}
    return first_design(
        space, Task(focus | same(rival.fixed, rival.fixed), FARTHEST * best.mass_kg, _EFFORT, clock)
    )


def scheme_rivals(space: Space) -> list[Rival]:
    names = dict.fromkeys(layout.scheme.name for layout in space.layouts)
    return [Rival("scheme", name, {"scheme": name}) for name in names] if len(names) > 1 else []


def complete_scheme(space: Space, scheme: str, best: Found, clock: Clock) -> Completion:
    """The proof drops a scheme as soon as it cannot win, mostly before it has a design."""
    own = space.focused({"scheme": (scheme,)})
    teeth, layouts = next(iter(layouts_by_cut(own).items()))
    search = BranchAndBound(own.focused(dict(teeth)), layouts=layouts).run_to_first(_SCHEME_PATIENCE, clock)
    search.run(search.effort + _STAGES_EFFORT * bool(search.best), clock)
    if search.best and search.best.mass_kg < FARTHEST * best.mass_kg:
        search.run(search.effort + _NEAR_SCHEME_EFFORT, clock)
    return _completion(search)


def stage_focuses(regions: Iterable[Region], best: Found) -> dict[int, dict[str, Allowed]]:
    """Where to look for each number of gear stages: in the winner's scheme if it has that many."""
    focuses: dict[int, dict[str, Allowed]] = {}
    for region in sorted(regions, key=lambda each: each.layout.scheme.name != best.design["scheme"]):
        anywhere = {name: values for name, values in region.focus.items() if name != "clutch_shaft"}
        focuses.setdefault(region.layout.stages, anywhere)
    return dict(sorted(focuses.items())) if len(focuses) > 1 else {}


def complete_stages(space: Space, focus: dict[str, Allowed], clock: Clock) -> Completion:
    search = BranchAndBound(space.focused(focus)).run_to_first(2 * _STAGES_EFFORT, clock)
    search.run(search.effort + _STAGES_EFFORT * bool(search.best), clock)
    return _completion(search)


def _completion(search: BranchAndBound) -> Completion:
    found = search.best and replace(search.best, row=None)
    return Completion(found, {WHOLE: search.lower_bound_kg}, {}, search.effort, search.evaluated)
