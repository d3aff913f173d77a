"""The least mass that a pair of gears leads to under a load.

    m ≥ m(wheels on the least bore) + m(pinions) + m(least countershaft for the pinion alone)
        + what the wheel adds to the shaft before it + the cost to go at the pair's ratio

Each term leaves out loads that are not known yet, and more load never makes a shaft thinner.
"""

from functools import cached_property, partial

import numpy as np

from crankpress.model.basics.units import GRAVITY, Array, Real
from crankpress.model.parts import countershaft_least, countershaft_shape, energy, gears
from crankpress.model.parts.clutch_unit import ClutchLoad
from crankpress.model.parts.countershaft_least import Overhung
from crankpress.model.parts.teeth import Pair
from crankpress.model.press.layout import Layout
from crankpress.optimizer.bounds import assumptions, tuning
from crankpress.optimizer.bounds.cost_to_go import cost_to_go_of
from crankpress.optimizer.bounds.countershaft import Countershafts, Inner, countershafts_of
from crankpress.optimizer.bounds.gear_pairs import pairs_of
from crankpress.optimizer.bounds.stage_loads import StageLoad
from crankpress.optimizer.bounds.tuning import FINE_RATIOS, RATIOS
from crankpress.optimizer.space.rows import Rows
from crankpress.optimizer.space.space import Space


class StageMasses:
    """Each pair that is weighed has its own load, but all have one ``rough_crank``."""

    def __init__(self, space: Space, layout: Layout, stage: int) -> None:
        self.space, self.layout, self.stage = space, layout, stage
        self.pairs, self.cost_to_go = pairs_of(space, layout, stage), cost_to_go_of(space, layout)
        self.countershafts = countershafts_of(space, layout, stage)

    def after(self, load: StageLoad, engagement: int) -> Array:
        """What follows this stage, by the cell of the least ratio that the load and a pair can make."""
        after = self.cost_to_go.after(self.stage, load.rough_crank, engagement)
        spans_two_cells = np.any(load.fastest > load.slowest * FINE_RATIOS.high(1))
        return np.minimum(after, np.append(after[1:], np.inf)) if spans_two_cells else after

    def cells(self, load: StageLoad, pairs: Array | slice) -> Array:
        return np.minimum(RATIOS.cell(load.slowest * self.pairs.ratio[pairs]), self.cost_to_go.power.cells)

    def weighed(self, load: StageLoad, index: Array, budget_kg: Array) -> Rows:
        """Some pairs under a load, with the least mass of gears, countershaft and all that follows.

        Where that is under the budget, what follows a last stage is looked at closely.
        """
        layout, stage, has_bore = self.layout, self.stage, np.any(load.bore)
        pair = gears.pair_of(layout, stage, self.pairs.rows.take(index))
        pinions_kg = self.pairs.pinions_kg[index]
        least_wheels_kg = self.pairs.kg[index] - pinions_kg
        bore, thicker_kg = load.bore, 0 * load.bore
        if np.any(load.before.counted_kg):
            torque = layout.shaft_torque(stage - 1, load.crank.design_torque, load.fastest)
            weight = GRAVITY * least_wheels_kg / (layout.wheels(stage) * torque)
            bore, thicker_kg = self._shaft_before(
                load, pair, Overhung.wheel(pair, 0.0, weight).force, self.pairs.widest[index]
            )
        hub_length = gears.least_hub_length(layout, stage, pair, bore)
        wheel = gears.wheel(layout, stage, pair, bore, hub_length)
        # Where the bore is unknown, only the rim is sure to be there.
        wheels = (wheel.body if has_bore else wheel.rim).times(layout.wheels(stage))
        plane = self._least_plane(load, pair, bore)
        diameter, shaft_kg = self._least_countershaft(load, pair, plane)
        bores = [
            gears.hub_clearance(layout, stage, pair, bore),
            gears.pinion_bore_check(layout, stage, pair, diameter),
        ]
        fits = self.space.limits.may_meet(bores, assumptions.LEAST_BORE)
        # Where the bore is unknown, the table has the least mass for any.
        wheels_kg = wheels.mass_kg if has_bore else least_wheels_kg
        if stage > 1:
            # The shaft that carries the wheel grows by the hub's length.
            longer = countershaft_shape.shaft_body(layout, stage - 1, bore, 0.0, hub_length)
            wheels_kg = wheels_kg + longer.mass_kg + thicker_kg
        masses = {
            f"kg_wheel_{stage}": wheels_kg,
            f"kg_pinion_{stage}": pinions_kg,
            f"kg_countershaft_{stage}": shaft_kg,
        }
        seat_kg = self.cost_to_go.seat_kg(stage, load.slowest * pair.ratio, diameter)
        left_kg = np.where(fits, budget_kg - sum(masses.values()) - seat_kg, 0.0)
        driven_j = self._driven_j(load, pair, wheels.inertia_kgm2, diameter)
        rest_kg, longer_kg = self._rest_kg(load, index, driven_j, diameter, left_kg)
        masses["kg_rest"] = np.where(fits, rest_kg + seat_kg, np.inf)
        chosen: dict[str, Real] = {
            "pair": index,
            f"countershaft_diameter_{stage}": diameter,
            "kg_ahead": sum(masses.values()) + longer_kg,
        }
        if stage > 1:
            chosen[f"countershaft_diameter_{stage - 1}"] = bore
        return Rows(len(index)).having(masses | chosen)

    def _least_plane(self, load: StageLoad, pair: Pair, bore: Real) -> Real:
        """How far outside the frame the pair lies at least."""
        if self.stage > 1:
            hub_length = gears.least_hub_length(self.layout, self.stage, pair, bore)
            stand_off = np.maximum(load.plane, countershaft_shape.least_stand_off(self.layout, bore))
            return stand_off + np.maximum(pair.width / 2 + gears.overlap(pair), hub_length / 2)
        return gears.slow_plane(self.layout, pair)

    def _least_countershaft(self, load: StageLoad, pair: Pair, plane: Real) -> tuple[Array, Array]:
        """The diameter and the mass that the pinion alone asks of its shaft."""
        ratio = load.fastest * pair.ratio
        if self.stage > 1 or self.layout.scheme.wheel_overhung:
            return self.countershafts.least(
                load.crank, ratio, [Overhung.pinion(self.layout, self.stage, pair, plane)]
            )
        inner = self.countershafts.inner(pair, (load.to_near_wall, load.to_far_wall))
        return self.countershafts.least(load.crank, ratio, [Overhung.inner_pinions(self.layout, pair)], inner)

    def thickening_kg(self, load: StageLoad, owners: Array, index: Array) -> Real:
        """The least that pairs add to the shaft before and to their hubs, by cells of their tooth force."""
        if not (len(index) and np.any(load.before.counted_kg)):
            return 0.0
        cells, is_wide = self.pairs.wheel_force_cells[index], self._is_wide(load, owners, index)
        least, count = cells.min(), np.ptp(cells) + 1
        places = (owners * count + (cells - least)) * 2 + is_wide
        kg = np.zeros(places.max() + 1)
        kg[places] = 1.0
        owner, cell, wide = np.unravel_index(np.flatnonzero(kg), (owners.max() + 1, count, 2))
        owner_load, thinnest = load.take(owner), Pair(1.0, 1.0, 1.0, 0.0, pinion_extra_width=0.0)
        bore, thicker_kg = self._shaft_before(
            owner_load, thinnest, tuning.WHEEL_FORCES.low(cell + least), np.where(wide, np.inf, 0.0)
        )
        # A hub grows at least as the square of its bore.
        hub_kg = self.shafts_before.seat_kg(owner_load.bore) * ((bore / owner_load.bore) ** 2 - 1)
        kg[kg > 0] = thicker_kg + hub_kg
        return kg[places]

    def _is_wide(self, load: StageLoad, owners: Array, index: Array) -> Array | bool:
        """Whether a pair's widest has a longer hub than the bore asks. Only inner pinions' keys care."""
        if not self.layout.has_inner_pinions(self.stage - 1):
            return True
        shortest = self.space.press.settings.hub_length * np.take(load.bore, owners)
        return self.pairs.widest[index] > shortest

    def _shaft_before(self, load: StageLoad, pair: Pair, force: Real, width: Real) -> tuple[Real, Real]:
        """The least diameter of the shaft under the wheel's moment, and what it then weighs more.

        A thicker shaft needs a longer hub, which moves the wheel out and thickens the shaft again. A pair
        stands for its wider ones, whose keys are longer, so ``width`` is that of the widest.
        """
        largest, bore = load.before.largest_bore, load.bore
        for _ in range(tuning.THICKENINGS):
            diameter, kg = self._under_wheel(
                load, Overhung(force, self._least_plane(load, pair, bore)), width
            )
            fits = diameter <= largest
            if not np.any(fits & (diameter > bore)):
                break
            bore = np.where(fits, np.maximum(diameter, bore), bore)
        return bore, np.where(fits, np.maximum(kg - load.before.counted_kg, 0), np.inf)

    def _under_wheel(self, load: StageLoad, wheel: Overhung, width: Real) -> tuple[Array, Array]:
        """The least diameter and mass of the shaft before, with its pinions and this stage's wheel."""
        layout, shaft, before = self.layout, self.stage - 1, load.before
        least = partial(self.shafts_before.least, load.crank, load.fastest)
        pinion = Overhung(before.force, before.plane, before.bare)
        if layout.has_inner_pinions(shaft):
            inner = Inner(before.moment, before.relief, before.share, before.inner_force, before.keyed_room)
            return least([pinion, wheel], inner, wheel_width=width)
        if layout.unit_side(shaft) in layout.pinion_sides(shaft):
            return least([pinion, wheel])
        widest = self.shafts_before.widest_bearing(before.largest_bore)
        slope = countershaft_least.slope_from_other_end(layout, wheel, load.crank.frame_width, widest)
        return least([pinion], other_slope=slope)

    def _driven_j(self, load: StageLoad, pair: Pair, wheels_kgm2: Real, diameter: Array) -> Array:
        """J·ω² of what the clutch starts, as far as this stage."""
        layout, press, stage = self.layout, self.space.press, self.stage
        if stage > layout.clutch_shaft or not energy.counts_driven_parts(press):
            return load.engagement_j + np.zeros(len(diameter))
        # A thicker shaft gains more than the bores of its pinions take.
        diameter = np.nan_to_num(diameter, posinf=0)
        pinions = gears.pinions(layout, stage, pair, {f"countershaft_diameter_{stage}": diameter})
        shaft = countershaft_shape.shaft_body(layout, stage, diameter, load.crank.frame_width, 0.0)
        turning = np.maximum((pinions + shaft).inertia_kgm2, 0)
        own_j = energy.turning_j(press, wheels_kgm2 + turning * pair.ratio**2, load.slowest)
        return np.asarray(load.engagement_j + own_j)

    def _rest_kg(
        self, load: StageLoad, index: Array, driven_j: Array, diameter: Array, budget_kg: Array
    ) -> tuple[Array, Array]:
        """All that follows the stage; and what the clutch adds to a shaft of just this diameter."""
        engagement = self.cost_to_go.power.engagement_cell(driven_j)
        first = int(engagement.min())
        after = np.array([self.after(load, each) for each in range(first, engagement.max() + 1)])
        kg, longer_kg = after[engagement - first, self.cells(load, index)], np.zeros(len(index))
        if self.stage == self.layout.stages > 1 and len(some := np.flatnonzero(kg < budget_kg)):
            own, ratio = load.take(some), self.pairs.ratio[index[some]]
            clutch = ClutchLoad(
                faces=np.nan,
                brake_unit=np.nan,
                ratio=own.slowest * ratio,
                top_ratio=own.fastest * ratio,
                shaft_diameter=diameter[some],
                torque=own.crank.design_torque,
                work_j=own.crank.most_work_j,
                driven_j=driven_j[some],
            )
            close_kg, with_shaft_kg = self.cost_to_go.closely(clutch, own.crank.work_j, budget_kg[some])
            kg[some] = np.maximum(kg[some], close_kg)
            longer_kg[some] = np.fmax(with_shaft_kg - kg[some], 0)
        return kg, longer_kg

    @cached_property
    def shafts_before(self) -> Countershafts:
        return countershafts_of(self.space, self.layout, max(self.stage - 1, 1))
