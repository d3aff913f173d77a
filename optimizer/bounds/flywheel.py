"""The motor, belts and flywheel that a partial design may get, and the least that they weigh.

    m(ratio, A_w, A_e) ≥ min over the drives that give the stroke rate within the ratio's cell
                         of m(drive, A_w rounded down, A_e rounded down)

More work, more engagement energy or a slower flywheel never makes a given belt drive lighter. With several
operations A_w is the one number from which the work of each follows, and rises.
"""

from functools import cached_property, partial, reduce
from itertools import pairwise

import numpy as np

from crankpress.model.basics.units import Array, Real
from crankpress.model.parts.drive import flywheel_speeds
from crankpress.model.parts.energy import Cycle
from crankpress.optimizer.bounds import assumptions, tuning
from crankpress.optimizer.bounds.belts import (
    POWER_INPUTS,
    belt_drives,
    least_flywheel_kg,
    motors_of,
    sized_flywheel,
    widest_rim,
)
from crankpress.optimizer.bounds.memo import Memo, packed, unpacked
from crankpress.optimizer.bounds.rims import hub_beyond_web_kg
from crankpress.optimizer.bounds.tuning import FINE_RATIOS, RATIOS
from crankpress.optimizer.space.rows import Rows, groups, least_by, spread
from crankpress.optimizer.space.space import Space
from crankpress.optimizer.space.tables import remembered

_KEY_BITS = 20
_NO_WORK_J = 1e-9
# The cells of a work below 1 J are negative, and a key's are not.
_LEAST_WORK_CELLS = 2**10


class PowerUnits:
    """The belt drives of a space. ``work_j`` is A_w/η here, which makes one table serve any stage count.

    The works of several operations do not follow from that alone, so then a table is for its own ``stages``.
    """

    def __init__(self, space: Space, geared: bool, stages: int = 0) -> None:
        self._stages, self._efficiency = stages, Cycle(space.press, stages, 0.0, 0.0).gear_efficiency
        self.space, self.drives = space, belt_drives(space, geared)
        self._speeds = self.drives.get("flywheel_rpm", np.zeros(0))
        slowest = np.maximum(self._window(1.0, 1.0)[0], space.press.rate / 2)
        self.cells = int(RATIOS.cell(self._speeds.max(initial=space.press.rate) / slowest)) + 1
        cells = np.arange(self.cells)
        # A cell reaches one fine cell further up, so that it covers every fine cell that starts in it.
        low, high = self._window(RATIOS.low(cells), RATIOS.high(cells) * FINE_RATIOS.high(0))
        self._first, self._last = (
            np.searchsorted(self._speeds, low),
            np.searchsorted(self._speeds, high, "right"),
        )
        self._cells = np.maximum(RATIOS.cell(self._speeds / space.press.rate), 0)
        self._close, self._lightest_by_cell = Memo(2), Memo(2, tuning.CLOSELY_WEIGHED_DRIVES[-1] + 1)

    def _window(self, least_ratio: Real, most_ratio: Real) -> tuple[Real, Real]:
        """The flywheel's speeds that give the stroke rate at some gear ratio within these."""
        press, eased = self.space.press, self.space.limits.of("drive.rate")
        return flywheel_speeds(press, least_ratio, eased)[0], flywheel_speeds(press, most_ratio, eased)[1]

    def _cycle(self, work_j: Real, engagement_j: Real) -> Cycle:
        return Cycle(self.space.press, self._stages, work_j * self._efficiency, engagement_j)

    def engagement_cell(self, engagement_j: Real) -> Array:
        cell = engagement_j / (tuning.ENGAGEMENT_STEP * self.space.usual_work_j) + 1e-9
        return np.fmin(cell, tuning.ENGAGEMENT_CELLS - 1).astype(np.intp)

    def engagement_low(self, cell: Real) -> Array:
        return np.maximum(cell - 5e-10, 0) * (tuning.ENGAGEMENT_STEP * self.space.usual_work_j)

    def _rough_kg(self, work: int, engagement: int) -> Array:
        """Each drive's least mass anywhere in a cell of work and engagement."""
        block, in_block = divmod(engagement, tuning.ENGAGEMENTS_AT_ONCE)
        return self._rough_block(work, block)[in_block]

    @remembered
    def _rough_block(self, work: int, block: int) -> Array:
        cells = block * tuning.ENGAGEMENTS_AT_ONCE + np.arange(tuning.ENGAGEMENTS_AT_ONCE)[:, None]
        cycle = self._cycle(tuning.WORKS.low(work), self.engagement_low(cells))
        power_kw = motors_of(self.space)[0]
        strong = self.space.limits.may_meet([cycle.motor_check(power_kw)], assumptions.LEAST_CYCLE)
        strong = np.broadcast_to(strong, (len(cells), len(power_kw)))
        if not self.drives.size:
            return np.zeros((len(cells), 0), np.float32)
        # More engagement energy makes no drive lighter.
        before = self._rough_block(work, block - 1)[-1] if block else _below(self.drives["least_kg"])
        kg = np.where(strong[:, self.drives["motor"]], before, np.inf)
        worth = (self._worth_weighing(kg[row]) for row in (0, -1))
        if len(near := np.flatnonzero(reduce(np.logical_or, worth))):
            kg[:, near] = np.maximum(kg[:, near], _below(self._kg(self.drives.take(near), cycle, None)))
        return kg

    def _worth_weighing(self, kg: Array) -> Array:
        """The drives that were light enough in an easier cycle to be the lightest in this one."""
        return kg < tuning.WORTH_WEIGHING * self._least_in_cells(kg)[self._cells]

    def _least_in_cells(self, kg: Array) -> Array:
        least = np.minimum.reduceat(np.append(kg, np.inf), np.column_stack([self._first, self._last]).ravel())
        return np.where(self._first < self._last, least[::2], np.inf)

    def _kg(self, drives: Rows, cycle: Cycle, gear_ratio: Real | None) -> Array:
        flywheel_kg = least_flywheel_kg(self.space, sized_flywheel(self.space, drives, cycle, gear_ratio))
        return drives["kg_motor_and_belts"] + flywheel_kg

    def by_ratio(self, work_j: Real, engagement_cell: int) -> Array:
        """The least mass in each cell of ``RATIOS``."""
        return self._by_ratio(int(tuning.WORKS.cell(work_j)), engagement_cell)

    @remembered
    def _by_ratio(self, work: int, engagement: int) -> Array:
        return self._least_in_cells(self._rough_kg(work, engagement))

    def _cells_of(self, ratio: Array, work_j: Array, engagement_j: Array) -> tuple[Array, Array, Array]:
        cell = np.clip(RATIOS.cell(ratio), 0, self.cells)
        return tuning.WORKS.cell(work_j), self.engagement_cell(engagement_j), cell

    def _in_cell(self, work: int, engagement: int, ratio: int) -> tuple[int, Array]:
        """A cell's first drive, and the rough masses from that on."""
        first, last = (self._first[ratio], self._last[ratio]) if ratio < self.cells else (0, 0)
        return first, self._rough_kg(work, engagement)[first:last]

    def candidates(
        self, ratio: Array, work_j: Array, engagement_j: Array, budget_kg: Array
    ) -> tuple[Array, Array]:
        """The drives that may weigh less than each row's budget, each after its row."""
        cells = self._cells_of(ratio, work_j, engagement_j)
        owners, drives = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)]
        for group in groups(*cells):
            first, kg = self._in_cell(*(int(cell[group[0]]) for cell in cells))
            affordable = np.flatnonzero(kg < budget_kg[group].max())
            ranked = affordable[kg[affordable].argsort(kind="stable")]
            owner, rank = spread(kg[ranked].searchsorted(budget_kg[group]))
            owners.append(group[owner])
            drives.append(first + ranked[rank])
        return np.concatenate(owners), np.concatenate(drives)

    def _lightest(self, keys: Array) -> Array:
        """By cell, its lightest few drives and their rough masses, with one more than is weighed closely."""
        count = tuning.CLOSELY_WEIGHED_DRIVES[-1] + 1
        found = np.zeros((len(keys), 2, count))
        found[:, 1] = np.inf
        works, engagements, ratios = (each.tolist() for each in unpacked(keys, *[_KEY_BITS] * 3))
        for own, work, *cell in zip(found, works, engagements, ratios, strict=True):
            first, kg = self._in_cell(work - _LEAST_WORK_CELLS, *cell)
            few = kg.argpartition(count)[:count] if len(kg) > count else np.arange(len(kg))
            few = few[kg[few].argsort()]
            own[:, : len(few)] = first + few, kg[few]
        return found

    def least_kg(self, ratio: Array, work_j: Array, engagement_j: Array, budget_kg: Array) -> Array:
        """A close bound for single partial designs, or the budget where that is exceeded."""
        step = tuning.FINE_ENGAGEMENT_STEP * self.space.usual_work_j
        cells = (
            tuning.FINE_WORKS.cell(np.maximum(work_j, 1.0)),
            np.fmin(engagement_j / step, 2**_KEY_BITS - 1).astype(np.intp),
            FINE_RATIOS.cell(ratio),
        )
        keys, same = np.unique(packed(*((cell, _KEY_BITS) for cell in cells)), return_inverse=True)
        wanted_kg = -least_by(same, -budget_kg, len(keys))
        # A cell is known as far as the budget with which it was last looked at.
        least, seen_kg = self._close.get(keys).T
        unknown = np.flatnonzero(~((least < seen_kg) | (wanted_kg <= seen_kg)))
        for start in range(0, len(unknown), tuning.CELLS_AT_ONCE):
            new = unknown[start : start + tuning.CELLS_AT_ONCE]
            work, engagement, speed = unpacked(keys[new], *[_KEY_BITS] * 3)
            # The first cell also holds every work below 1 J.
            least_j = np.where(work > 0, tuning.FINE_WORKS.low(work), _NO_WORK_J)
            least[new] = self._look_closely(speed, least_j, engagement * step, wanted_kg[new])
        if len(unknown):
            self._close.put(keys[unknown], np.column_stack([least[unknown], wanted_kg[unknown]]))
        return np.minimum(least[same], budget_kg)

    def _look_closely(self, speed: Array, work_j: Array, engagement_j: Array, least: Array) -> Array:
        low, high = FINE_RATIOS.low(speed), FINE_RATIOS.high(speed)
        work, *cells = self._cells_of(low, work_j, engagement_j)
        keys = packed(*((cell, _KEY_BITS) for cell in (work + _LEAST_WORK_CELLS, *cells)))
        drives, rough_kg = self._lightest_by_cell.of(keys, self._lightest).transpose(1, 0, 2)
        # The first few mostly hold the lightest, and spare many of the others.
        for first, last in pairwise(tuning.CLOSELY_WEIGHED_DRIVES):
            owner, rank = np.nonzero(rough_kg[:, first:last] < least[:, None])
            drive, left_out = drives[owner, first + rank].astype(np.intp), rough_kg[:, last]
            slowest, fastest = self._window(low[owner], high[owner])
            near = (self._speeds[drive] >= slowest) & (self._speeds[drive] <= fastest)
            if len(owner := owner[near]):
                cycle = self._cycle(work_j[owner], engagement_j[owner])
                np.minimum.at(least, owner, self._kg(self.drives.take(drive[near]), cycle, high[owner]))
            if np.all(left_out >= least):
                break
        return np.minimum(least, left_out)

    @cached_property
    def _thickest_webs(self) -> Array:
        """By the cell of the ratio: of any flywheel that turns so fast or faster."""
        rim = sized_flywheel(self.space, self.drives, self._cycle(1.0, 0.0), None)
        webs = np.broadcast_to(rim.rim.thickest_web(widest_rim(self.space, rim)), self.drives.size)
        from_here = np.maximum.accumulate(np.append(webs, 0.0)[::-1])[::-1]
        return from_here[np.append(self._first, self.drives.size)]

    def hub_kg(self, ratio: Real, shaft_diameter: Real) -> Real:
        """What a hub adds to any flywheel on a shaft that turns at this ratio or faster."""
        if not self.drives.size:
            return 0.0
        settings, web = (
            self.space.press.settings,
            self._thickest_webs[np.clip(RATIOS.cell(ratio), 0, self.cells)],
        )
        density = min(settings.density("iron"), settings.density("steel"))
        return hub_beyond_web_kg(settings, density, shaft_diameter, web)


def _below(kg: Array) -> Array:
    """In half the memory."""
    return kg.astype(np.float32) * np.float32(1 - 2e-7)


def power_units(space: Space, stages: int) -> PowerUnits:
    geared, own_stages = stages > 0, stages if len(space.press.runs) > 1 else 0
    return space.table(
        ("power", geared, own_stages), POWER_INPUTS, partial(PowerUnits, geared=geared, stages=own_stages)
    )
