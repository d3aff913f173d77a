"""The simplest design that is nearly as light as the lightest."""

from collections.abc import Callable
from typing import Any

from crankpress.model import designs
from crankpress.optimizer.bounds.assumptions import ROUNDING
from crankpress.optimizer.branching.branch_and_bound import Clock, cutoff_for
from crankpress.optimizer.branching.leaves import Found
from crankpress.optimizer.branching.subspace import search_subspace
from crankpress.optimizer.outcome import PROOF_GAP
from crankpress.optimizer.space.space import Space

# In the order in which they count. Of each the first value is the simplest: a brake in the clutch's unit.
SIMPLICITY = ("gear_stages", "belt_count", "clutch_faces", "brake_unit")


def find_simplest(
    space: Space, lightest: Found, share: float, effort: float, clock: Clock, tell: Callable[[float], None]
) -> tuple[Found, bool]:
    """The design, and whether it is proven: that none within the share is simpler, or as simple and lighter.

    Each variable in turn is lowered while some design stays within the share. ``effort`` is of one such try.
    """
    most_kg = lightest.mass_kg * (1 + share)
    best, is_proven = lightest, True
    for number, name in enumerate(SIMPLICITY):
        tell(number / (len(SIMPLICITY) + 1))
        if name not in best.design:
            continue
        values = _values(space, name)
        while simpler := tuple(values[: values.index(best.design[name])]):
            tried = search_subspace(
                space.focused({name: simpler}), 0.0, patience=effort, cutoff_kg=most_kg, clock=clock
            )
            if not tried.found:
                is_proven &= tried.lower_bound_kg >= most_kg * (1 - ROUNDING)
                break
            best = tried.found
        space = space.focused({name: (best.design[name],)})
    if best is lightest:
        return best, is_proven
    tell(len(SIMPLICITY) / (len(SIMPLICITY) + 1))
    last = search_subspace(space, effort, cutoff_kg=cutoff_for(best.mass_kg), clock=clock)
    if last.found and last.found.mass_kg <= most_kg:
        best = last.found
    return best, is_proven and last.lower_bound_kg >= best.mass_kg * (1 - PROOF_GAP)


def _values(space: Space, name: str) -> list[Any]:
    if name == "gear_stages":
        return sorted({layout.stages for layout in space.layouts})
    known, values = designs.choices(space.press, name), space.values(name).tolist()
    return [known[index] for index in values] if known else values
