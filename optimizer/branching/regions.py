"""A space's regions: its layouts, each cut by the pinions' teeth where its tables would not fit in memory."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from crankpress.model.press.layout import Layout
from crankpress.optimizer.bounds.flywheel import power_units
from crankpress.optimizer.bounds.gear_pairs import count_pairs
from crankpress.optimizer.bounds.roots import roots_of
from crankpress.optimizer.branching import tuning
from crankpress.optimizer.branching.frontier import root
from crankpress.optimizer.branching.tree import Tree
from crankpress.optimizer.outcome import Design
from crankpress.optimizer.space.allowed import Allowed
from crankpress.optimizer.space.space import Space, layout_focus


@dataclass(frozen=True)
class Region:
    """``cut`` numbers a layout's regions from 0. Bounding its journals takes an ``effort``, in s."""

    layout: Layout
    cut: int
    focus: dict[str, Allowed]
    effort: float

    @property
    def name(self) -> str:
        return f"{name_of(self.layout)}, pinions {self.cut}" if self.cut else name_of(self.layout)

    def holds(self, design: Design) -> bool:
        return all(
            isinstance(listed, tuple) and design.get(name) in listed for name, listed in self.focus.items()
        )


def name_of(layout: Layout) -> str:
    return f"{layout.scheme.name}, {layout.stages} stages, clutch on shaft {layout.clutch_shaft}"


def _pinion_shares(space: Space, layout: Layout, stage: int) -> list[dict[str, Allowed]]:
    name = f"pinion_teeth_{stage}"
    with np.errstate(all="ignore"):
        pairs = count_pairs(space, layout, stage)
    if (count := math.ceil(pairs / tuning.PAIRS_IN_A_REGION)) <= 1:
        return [{}]
    # Dealt out in turn, so that the first region already holds good designs.
    teeth = space.values(name)
    return [{name: tuple(teeth[first::count].tolist())} for first in range(min(count, len(teeth)))]


def regions_of(space: Space) -> Iterator[Region]:
    for layout in space.layouts:
        shares = [_pinion_shares(space, layout, stage) for stage in range(1, layout.stages + 1)]
        for cut, chosen in enumerate(itertools.product(*shares)):
            teeth = {name: values for share in chosen for name, values in share.items()}
            effort = tuning.REGION_EFFORT + tuning.CUT_STAGE_EFFORT * len(teeth)
            yield Region(layout, cut, layout_focus(layout) | teeth, effort / 1e6)


def strong_journals(space: Space, layout: Layout) -> list[float]:
    """The journal diameters from the first on that may have a shaft that is strong enough."""

    def is_too_thin(journal: float) -> bool:
        return not roots_of(space.focused({"journal_diameter": (journal,)}), layout).has_shafts()

    with np.errstate(all="ignore"):
        return list(itertools.dropwhile(is_too_thin, space.journals(layout.scheme).tolist()))


def journal_bounds(space: Space, focus: dict[str, Allowed]) -> list[tuple[float, float, bool]]:
    """Each journal that may hold a design of a region, with its bound and whether it looks too weak."""
    (layout,) = (region := space.focused(focus)).layouts
    with np.errstate(all="ignore"):
        if not power_units(region, layout.stages).drives.size:
            return []
    journals, bounds = strong_journals(region, layout), []
    # The cranks of a group share the drive of its easiest, so the likely ones get a group of their own.
    for group in filter(None, (journals[: tuning.LIKELY_JOURNALS], journals[tuning.LIKELY_JOURNALS :])):
        with np.errstate(all="ignore"):
            rows = Tree(region.focused({"journal_diameter": tuple(group)}), layout).children(
                0, root(), np.inf
            )
        diameters = rows["journal_diameter"] if rows.size else np.zeros(0)
        for journal in np.unique(diameters).tolist():
            cell = rows.where(diameters == journal)
            looks_weak = bool(cell["weakness"].min() > tuning.WEAK_CRANK)
            bounds.append((journal, float(cell["bound"].min()), looks_weak))
    return bounds


def least_shaft_kg(space: Space, layout: Layout) -> float:
    """A weak bound that needs no table of gears or belts, for a layout that time has not reached."""
    with np.errstate(all="ignore"):
        rows = roots_of(space, layout).rows
    return float(rows["kg_main_shaft"].min()) if rows.size else np.inf
