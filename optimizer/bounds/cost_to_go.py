"""The least that the rest of a drive can weigh, for every ratio reached so far.

    rest(stage, i) ≥ min over the next stage's ratio u of m(its gears and shaft) + rest(stage + 1, i·u)

After the last stage only the clutch and the power unit are left. Each stage is taken by itself, at the best
of all pairs in a cell of ratio and mass. That leaves out what the stages add to each other's loads, so it can
only be too light. It is solved backwards from the motor, as a shortest path over the cells of ``RATIOS``.
"""

import math
from functools import partial, reduce
from itertools import pairwise

import numpy as np

from crankpress.model.basics.units import Array, Index, Real
from crankpress.model.parts import energy
from crankpress.model.parts.clutch_unit import ClutchLoad
from crankpress.model.parts.countershaft_least import Overhung
from crankpress.model.parts.countershaft_shape import least_stand_off
from crankpress.model.parts.energy import Cycle
from crankpress.model.parts.gear_strength import Mesh
from crankpress.model.press.layout import Layout
from crankpress.optimizer.bounds import tuning
from crankpress.optimizer.bounds.belts import POWER_INPUTS
from crankpress.optimizer.bounds.clutch import CLUTCH_CHOICES, CLUTCH_INPUTS, least_clutch, least_clutches_of
from crankpress.optimizer.bounds.countershaft import countershafts_of
from crankpress.optimizer.bounds.countershaft_strength import countershaft_variables
from crankpress.optimizer.bounds.cranks import CrankLoad
from crankpress.optimizer.bounds.flywheel import power_units
from crankpress.optimizer.bounds.gear_pairs import pair_inputs, pairs_of, stage_variables
from crankpress.optimizer.bounds.grids import Staircase
from crankpress.optimizer.bounds.tuning import FINE_RATIOS, RATIOS
from crankpress.optimizer.space.rows import product
from crankpress.optimizer.space.space import Space
from crankpress.optimizer.space.tables import Inputs, remembered

# A cell's ends are rounded outwards, and so may touch a third cell.
_INSIDE = 1e-10
# The fastest over the slowest ratio that two cells make together.
_CELLS_SPAN = RATIOS.high(1) * FINE_RATIOS.high(1)


def later_variables(layout: Layout, stage: int) -> list[str]:
    """The variables of all that comes after a stage's gears, from its countershaft on."""
    shafts = range(max(stage, 1), layout.stages + 1)
    names = [name for shaft in shafts for name in countershaft_variables(shaft)]
    names += [name for later in range(stage + 1, layout.stages + 1) for name in stage_variables(later)]
    return [*names, *POWER_INPUTS.variables, *CLUTCH_CHOICES]


class CostToGo:
    """Bounds for the drives of one layout, after their first stage."""

    def __init__(self, space: Space, layout: Layout) -> None:
        self.space, self.layout = space, layout
        self.power = power_units(space, layout.stages)
        self.efficiency = Cycle(space.press, layout.stages, 0.0, 0.0).gear_efficiency
        cells = np.arange(self.power.cells)
        self._low, self._high = RATIOS.low(cells), RATIOS.high(cells) * FINE_RATIOS.high(0)

    @remembered
    def after(self, stage: int, load: CrankLoad, engagement: int) -> Array:
        """By the ratio of a stage's pinion shaft: the later stages, the power unit, and the clutch unless
        it is on an earlier shaft. ``engagement`` is the cell of A_e so far. The last entry is infinite.

        The ``load`` must be rounded, so that many cranks share an answer.
        """
        return np.append(self._find(stage, load, engagement), np.inf)

    def closely(self, load: ClutchLoad, work_j: Real, budget_kg: Array) -> tuple[Array, Array]:
        """As ``after`` the last stage, but for one crank, pair and countershaft, in a fine cell of the ratio.

        Gives that, and the same with the shaft that the clutch adds. Beyond the budget they are infinite.
        """
        kg = with_shaft_kg = np.zeros(len(budget_kg))
        engagement_j, usual_j = load.driven_j, self.space.usual_work_j
        if self.layout.clutch_shaft == self.layout.stages:
            least = least_clutches_of(self.space, self.layout).of(load)
            kg, with_shaft_kg, engagement_j = (
                least["kg_clutch"],
                least["with_shaft_kg"],
                least["engagement_j"],
            )
        some = np.flatnonzero(with_shaft_kg < budget_kg)
        whole = tuning.CYCLE_ENERGIES.floor(1 + np.take(engagement_j, some) / usual_j)
        cycle = np.take(work_j, some) / self.efficiency, np.maximum(whole - 1, 0) * usual_j
        ends = np.take(load.ratio, some) * (1 + _INSIDE), np.take(load.top_ratio, some) * (1 - _INSIDE)
        left_kg, power_kg = (budget_kg - with_shaft_kg)[some], np.full(len(kg), np.inf)
        at_ends = self.power.least_kg(np.concatenate(ends), *(np.tile(each, 2) for each in (*cycle, left_kg)))
        lighter = at_ends.reshape(2, -1).min(axis=0)
        power_kg[some] = np.where(lighter < left_kg, lighter, np.inf)
        return kg + power_kg, with_shaft_kg + power_kg

    def _find(self, stage: int, load: CrankLoad, engagement: int) -> Array:
        layout, power, work = self.layout, self.power, load.work_j / self.efficiency
        if stage == layout.stages != layout.clutch_shaft:
            return power.by_ratio(work, engagement)
        if stage < layout.stages:
            kg = self._through(stage + 1, load, engagement)
            return kg + self._clutch(load, engagement)[0] if stage == layout.clutch_shaft else kg
        kg, engagement_j = self._clutch(load, engagement)
        cells = np.where(np.isfinite(kg), power.engagement_cell(engagement_j), -1)
        for cell in np.unique(cells[cells >= 0]).tolist():
            kg = np.where(cells == cell, kg + power.by_ratio(work, max(cell, engagement)), kg)
        return kg

    def _clutch(self, load: CrankLoad, engagement: Index, cells: Array | None = None) -> tuple[Array, Array]:
        """The least mass and A_e of the clutch, in some or all cells of its ratio."""
        shaft = self.layout.clutch_shaft
        key = "clutches", shaft, self._fastest(shaft), float(load.design_torque), float(load.most_work_j)
        tables = self.space.table(key, CLUTCH_INPUTS, partial(self._clutches, load))
        cells = np.arange(self.power.cells) if cells is None else cells
        cells = np.minimum(cells // tuning.CLUTCH_CELLS, tables[0].shape[1] - 1)
        return tables[0][engagement, cells], tables[1][engagement, cells]

    def _clutches(self, load: CrankLoad, space: Space) -> list[Array]:
        """By the cell of A_e so far × the ratio. The last column holds for every ratio beyond."""
        fastest = self._fastest(self.layout.clutch_shaft)
        cells = np.arange(
            0,
            int(RATIOS.cell(min(fastest, tuning.FASTEST_SHAFT_RPM / self.space.press.rate))) + 1,
            tuning.CLUTCH_CELLS,
        )
        loads = product(driven_j=self.power.engagement_low(np.arange(tuning.ENGAGEMENT_CELLS)), cell=cells)
        low, high = (
            RATIOS.low(loads["cell"]),
            RATIOS.high(loads["cell"] + tuning.CLUTCH_CELLS - 1) * FINE_RATIOS.high(0),
        )
        clutch_load = ClutchLoad(
            faces=np.nan,
            brake_unit=np.nan,
            ratio=low,
            top_ratio=high,
            shaft_diameter=0.0,
            torque=load.design_torque,
            work_j=load.most_work_j,
            driven_j=loads["driven_j"],
        )
        least = least_clutch(space, self.layout, clutch_load)
        return [np.pad(each.reshape(tuning.ENGAGEMENT_CELLS, -1), ((0, 0), (0, 1))) for each in least]

    def _through(self, stage: int, load: CrankLoad, engagement: int) -> Array:
        """By the ratio before a stage: its gears and countershaft, and all after it."""
        stage_kg, started = self._stage_kg(stage, load)
        before, ratio_cells = stage_kg.shape
        cell = np.add.outer(np.arange(before), np.arange(ratio_cells))
        engagements = np.minimum(engagement + started, tuning.ENGAGEMENT_CELLS - 1)
        kg = np.full(stage_kg.shape, np.inf)
        for each in np.unique(engagements[np.isfinite(stage_kg)]).tolist():
            rest = np.append(self.after(stage, load, each), np.full(ratio_cells, np.inf))
            # Two cells' ratios multiply into one of two cells.
            rest, own = np.minimum(rest[:-1], rest[1:]), engagements == each
            kg[own] = stage_kg[own] + rest[cell[own]]
        return np.append(np.min(kg, axis=1, initial=np.inf), np.full(self.power.cells - before, np.inf))

    @remembered
    def twisted(self, shaft: int, load: CrankLoad) -> tuple[Array, Array]:
        """By its ratio, the least diameter and mass of a countershaft that only carries the torque."""
        return self._countershaft(shaft, load, self._high)

    def _countershaft(
        self, shaft: int, load: CrankLoad, ratio: Array, *overhung: Overhung
    ) -> tuple[Array, Array]:
        sizes = countershafts_of(self.space, self.layout, shaft)
        diameter, kg = sizes.least(load, ratio, overhung)
        return diameter, kg + self.seat_kg(shaft, ratio / _CELLS_SPAN, diameter)

    def seat_kg(self, shaft: int, ratio: Real, diameter: Real) -> Real:
        """The least that the next wheels or the flywheel add by sitting on a shaft at least so fast."""
        if shaft == self.layout.stages:
            return self.power.hub_kg(ratio, diameter)
        return countershafts_of(self.space, self.layout, shaft).seat_kg(diameter)

    @remembered
    def _stage_kg(self, stage: int, load: CrankLoad) -> tuple[Array, Array]:
        """By the ratio before × their own: the gears with their countershaft, and the cells of A_e added."""
        mesh, pairs = Mesh(self.layout, stage), pairs_of(self.space, self.layout, stage)
        if not pairs.rows.size:
            return np.zeros((0, 0)), np.zeros((0, 0), np.intp)
        before = np.arange(min(self.power.cells, int(RATIOS.cell(self._fastest(stage - 1))) + 1))[:, None]
        best, key = pairs.envelope, ("stage torques", pairs, mesh.reversal, len(before))
        torques = self.space.table(key, pair_inputs(stage), partial(self._running_torques, mesh, len(before)))
        ratio_cell, last = np.arange(len(best.force)), len(best.kg) - 1
        needed = load.gear_torque / mesh.to_main_shaft(self._high[before])
        first = torques.first(before // tuning.SPEED_FACTOR_CELLS * len(ratio_cell) + ratio_cell, needed)

        bore = np.nan_to_num(self.twisted(stage - 1, load)[0][before], posinf=0)
        stand_off, hub = least_stand_off(self.layout, bore), self.space.press.settings.hub_length * bore
        ratio, kg = self._high[before] * RATIOS.high(ratio_cell), np.full(first.shape, np.inf)
        # Heavier gears may have a larger pinion, which bends its shaft less.
        for start, end in pairwise(tuning.HEAVIER_PAIRS):
            lightest, heaviest = (np.minimum(first + each, last) for each in (start, end - 1))
            plane = stand_off + np.maximum(best.width[ratio_cell, lightest], hub) / 2
            pinion = Overhung(best.force[ratio_cell, heaviest], plane, stand_off)
            kg = np.fmin(kg, best.kg[lightest] + self._countershaft(stage, load, ratio, pinion)[1])
        press, inertia = self.space.press, best.inertia_kgm2[ratio_cell, np.minimum(first, last)]
        is_started = stage <= self.layout.clutch_shaft and energy.counts_driven_parts(press)
        started = self.power.engagement_cell(energy.turning_j(press, inertia * is_started, self._low[before]))
        # Few cells of A_e keep the tables few.
        started = np.minimum(started, tuning.MOST_ADDED_ENGAGEMENTS)
        return np.where(first > last, np.inf, kg), started

    def _fastest(self, shaft: int) -> float:
        most, eased = self.space.press.settings.gear_ratio, self.space.limits.of
        return math.prod(most * eased(f"gear_{stage}.ratio") for stage in range(1, shaft + 1))

    def _running_torques(self, mesh: Mesh, cells: int, space: Space) -> Staircase:
        masses, diameters, standstill, *_ = pairs_of(space, self.layout, mesh.stage).envelope
        before = RATIOS.low(np.arange(0, cells, tuning.SPEED_FACTOR_CELLS))[:, None]
        ratio, mass = np.nonzero(np.isfinite(diameters))
        at_rest = {check: torque[ratio, mass] for check, torque in standstill.items()}
        permitted = mesh.permitted_torques(at_rest, before, diameters[ratio, mass], RATIOS.low(ratio))
        torques = np.zeros((len(before), *diameters.shape))
        torques[:, ratio, mass] = reduce(np.minimum, permitted.values())
        return Staircase(torques.reshape(-1, len(masses)))


def cost_to_go_of(space: Space, layout: Layout) -> CostToGo:
    inputs = Inputs(variables=later_variables(layout, 1))
    return space.table(("cost_to_go", layout), inputs, partial(CostToGo, layout=layout))
