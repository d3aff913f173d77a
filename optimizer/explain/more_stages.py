"""Whether one gear stage more than is usual would make a drive lighter. The search itself leaves that out."""

import math

from crankpress.model import designs
from crankpress.model.basics.messages import Message
from crankpress.model.press.layout import Layout
from crankpress.optimizer.bounds.cranks import CRANK_VARIABLES
from crankpress.optimizer.branching.branch_and_bound import BranchAndBound, Clock
from crankpress.optimizer.branching.leaves import Found
from crankpress.optimizer.outcome import Edge
from crankpress.optimizer.space.space import Space, same

_EFFORT = 0.8
# Another stage pays mostly where the gears' ratios are large already: this share of their limit.
_LARGE_RATIO = 0.75


def _with_another_stage(space: Space, best: Found) -> Layout | None:
    """The winner's layout with one more stage, if that is outside the space and may pay."""
    own = designs.layout_of(space.press, best.design)
    stages = range(1, own.stages + 1)
    ratio = math.prod(
        best.design[f"wheel_teeth_{each}"] / best.design[f"pinion_teeth_{each}"] for each in stages
    )
    more = Layout(space.press, own.scheme, own.stages + 1, own.stages + 1 if own.clutch_shaft else 0)
    is_open = not space.narrowing.keys() & {"gear_stages", "clutch_shaft"}
    is_large = own.stages and ratio >= _LARGE_RATIO * space.press.settings.gear_ratio**own.stages
    return more if is_open and is_large and more not in space.layouts and not more.objection() else None


def saved_by_another_stage(space: Space, best: Found, clock: Clock) -> float:
    """What a short search behind the winner's crank saves. A whole search may save more."""
    if not (layout := _with_another_stage(space, best)):
        return 0.0
    near = space.focused(same(best.design, CRANK_VARIABLES))
    found = BranchAndBound(near, cutoff_kg=best.mass_kg, layouts=[layout]).run(_EFFORT, clock).best
    return best.mass_kg - found.mass_kg if found else 0.0


def stage_edges(best: Found, saved_kg: float) -> list[Edge]:
    stages = best.design["gear_stages"] + 1
    note = Message("outside.choice", variable="gear_stages", value=stages)
    return [Edge("gear_stages", stages, saved_kg, note)] if saved_kg > 0 else []
