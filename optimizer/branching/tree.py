"""The levels of one layout's tree, in the order in which the parts are chosen.

A row is a partial design. Its ``kg_`` columns hold the mass of each part, or a bound for it, and ``kg_rest``
bounds all that is not chosen yet. Their sum is the row's ``bound``: no design below it is lighter.
A shaft's own size is settled only when all that it carries is known; until then it has its least size.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from crankpress.model.basics.units import Array, Real
from crankpress.model.parts import gears
from crankpress.model.parts.belts import BELT_VARIABLES, BeltDrive
from crankpress.model.parts.clutch_unit import ClutchLoad
from crankpress.model.parts.drive import overspeed, rate_check
from crankpress.model.parts.energy import Cycle
from crankpress.model.parts.flywheel import SizedFlywheel
from crankpress.model.parts.gears import pair_of
from crankpress.model.press.layout import Layout
from crankpress.model.press.variables import LAYOUT_VARIABLES, of_stages
from crankpress.optimizer.bounds import clutch as clutches
from crankpress.optimizer.bounds import free_wheel, other_parts
from crankpress.optimizer.bounds import main_shaft as shafts
from crankpress.optimizer.bounds.assumptions import LEAST_CYCLE, SPEEDS_KNOWN
from crankpress.optimizer.bounds.belts import RIM_CHOICES, sized_flywheel
from crankpress.optimizer.bounds.cost_to_go import CostToGo, cost_to_go_of
from crankpress.optimizer.bounds.countershaft import Countershafts
from crankpress.optimizer.bounds.cranks import CRANK_VARIABLES
from crankpress.optimizer.bounds.gear_pairs import GEOMETRY, in_materials
from crankpress.optimizer.bounds.gears import stage_bounds_of
from crankpress.optimizer.bounds.rims import hub_beyond_web_kg, least_rim, lightest_carried, rims_within
from crankpress.optimizer.bounds.roots import Roots, roots_of
from crankpress.optimizer.bounds.tally import Tally
from crankpress.optimizer.branching import tuning
from crankpress.optimizer.space.rows import Rows, crossed, least_by, pieces
from crankpress.optimizer.space.space import Space

_Branch = Callable[["Tree", Rows, float], Rows]


@dataclass(frozen=True)
class Level:
    """``branch`` gives some rows' children that may be lighter than a cutoff, and ``chooses`` variables.

    It is not bound to its tree, which would then refer to itself and hold its tables as garbage.
    """

    branch: _Branch
    rationing: tuning.LevelTuning
    chooses: Sequence[str] = ()


def _numbered(branch: Callable[["Tree", int, Rows, float], Rows], number: int) -> _Branch:
    """For one stage or shaft."""
    return lambda tree, rows, cutoff_kg: branch(tree, number, rows, cutoff_kg)


class Tree:
    """The designs of one layout."""

    def __init__(self, space: Space, layout: Layout) -> None:
        self.space, self.layout, self.press = space, layout, space.press
        self._masses = ["kg_rest", *other_parts.mass_columns(layout)]
        self.levels = list(self._levels())
        # The effort that a count of rows does not show.
        self.hidden_effort = 0.0
        # The parts without a bound of their own that each level weighs, and those that none can.
        self.unweighed, self._weighed_at, chosen = other_parts.other_parts(layout), [], {*LAYOUT_VARIABLES}
        for level in self.levels:
            chosen.update(level.chooses)
            self._weighed_at.append(
                [key for key in self.unweighed if other_parts.can_be_weighed(layout, key, chosen)]
            )
            self.unweighed = [key for key in self.unweighed if key not in self._weighed_at[-1]]

    def children(self, depth: int, rows: Rows, cutoff_kg: float) -> Rows:
        rows = self.levels[depth].branch(self, rows, cutoff_kg)
        for key in self._weighed_at[depth]:
            if rows.size:
                rows = self._within(other_parts.with_part(self.space, self.layout, key, rows), cutoff_kg)
        return rows

    def _count(self, tally: Tally) -> None:
        lists, pairs = tally.take()
        self.hidden_effort += tuning.CANDIDATES_EFFORT * lists + tuning.PAIR_EFFORT * pairs

    def _levels(self) -> Iterator[Level]:
        layout, last, is_overhung = self.layout, self.layout.stages, self.layout.scheme.wheel_overhung
        shaft = (
            Level(Tree._shafts, tuning.SHAFTS, layout.scheme.dimensions),
            Level(Tree._confirm_shafts, tuning.SHAFT_CHECKS if is_overhung else tuning.INNER_SHAFT_CHECKS),
        )
        yield Level(Tree._cranks, tuning.CRANKS, CRANK_VARIABLES)
        yield Level(Tree._bound_cranks, tuning.CRANK_BOUNDS)
        # Shafts that differ by a few kilograms multiply all levels below theirs, so they come as late as they
        # can. But the loads of a pinion between the bearings are known only with the shaft.
        is_first = not is_overhung and last == 1
        for stage in range(1, last + 1):
            is_slow, is_last = stage == 1, stage == last
            rationing = tuning.SLOW_PAIRS if is_slow else tuning.FAST_PAIRS
            yield Level(_numbered(Tree._pairs, stage), rationing, of_stages(GEOMETRY, stage))
            yield Level(
                _numbered(Tree._confirm_pairs, stage), tuning.MATERIALS, of_stages(gears.MATERIALS, stage)
            )
            if is_first:
                yield from shaft
                break
            # Ever closer and dearer bounds, so that few rows get the dearest.
            if not layout.has_inner_pinions(stage):
                rationing = tuning.SLOW_SHAFT_BOUNDS if is_slow else tuning.FAST_SHAFT_BOUNDS
                yield Level(_numbered(Tree._bound_countershafts, stage), rationing)
            rationing = tuning.SLOW_STAGE_BOUNDS if is_slow else tuning.FAST_STAGE_BOUNDS
            yield Level(_numbered(Tree._bound_rest, stage), tuning.POWER_BOUNDS if is_last else rationing)
        # A main shaft that carries the clutch is checked again under each.
        is_late = is_overhung and layout.clutch_shaft > 0
        if is_late:
            yield Level(Tree._bound_shafts, tuning.SHAFT_BOUNDS)
        elif not is_first:
            if not is_overhung and layout.clutch_shaft > 0:
                yield Level(Tree._bound_drives, tuning.DRIVE_BOUNDS)
            yield from shaft
        if not (is_overhung or is_first):
            yield Level(Tree._bound_later_shafts, tuning.FAST_SHAFT_BOUNDS)
        yield Level(Tree._clutches, tuning.CLUTCHES, clutches.CLUTCH_CHOICES)
        if 0 < layout.clutch_shaft < last:
            yield Level(Tree._bound_clutch_shaft, tuning.FAST_SHAFT_BOUNDS)
        yield Level(Tree._power_units, tuning.POWER_UNITS, BELT_VARIABLES)
        yield Level(Tree._rims, tuning.RIMS, RIM_CHOICES)
        if is_late or last > 1:
            yield Level(Tree._bound_last_shaft, tuning.LAST_COUNTERSHAFTS)
        if is_late:
            yield from shaft
        for number in range(1, last + 1):
            rationing = tuning.LAST_COUNTERSHAFTS if number == last else tuning.COUNTERSHAFTS
            yield Level(
                _numbered(Tree._countershafts, number),
                rationing,
                of_stages(("countershaft_diameter", "bearing"), number),
            )

    def _kg(self, rows: Rows, *leaving_out: str) -> Array:
        return np.asarray(
            sum(rows[name] for name in self._masses if name in rows and name not in leaving_out)
        )

    def _within(self, rows: Rows, cutoff_kg: float) -> Rows:
        if not rows.size:
            return rows
        bound = np.maximum(self._kg(rows), rows["bound"])
        return rows.having({"bound": bound}).where(bound < cutoff_kg)

    def _with_rest(self, stage: int, rows: Rows, cutoff_kg: float) -> Rows:
        """Bound what follows a stage. The clutch, unless it is on a later shaft, is counted already."""
        budget = cutoff_kg - np.fmin(self._kg(rows, "kg_rest"), np.finfo(float).max)
        kept = (budget > 0) & np.isfinite(rows["engagement_j"])
        rows, budget = rows.where(kept), budget[kept]
        if not rows.size:
            return rows
        if stage < self.layout.stages:
            bounds = stage_bounds_of(self.space, self.layout, stage + 1)
            rest = bounds.least_kg(rows, budget)
            self._count(bounds.tally)
        else:
            hub_kg = self._least_hub_kg(rows)
            left = budget - hub_kg
            rest = self._cost_to_go.power.least_kg(*self._duty(rows), left)
            rest = np.where(rest < left, np.maximum(rest + hub_kg, rows.get("least_power_kg", 0.0)), np.inf)
        return self._within(rows.having({"kg_rest": rest}).where(rest < budget), cutoff_kg)

    def _least_hub_kg(self, rows: Rows) -> Real:
        if not (last := self.layout.stages):
            return 0.0
        return self._cost_to_go.seat_kg(last, gears.ratio(rows, last), rows[f"countershaft_diameter_{last}"])

    @cached_property
    def _cost_to_go(self) -> CostToGo:
        return cost_to_go_of(self.space, self.layout)

    def _duty(self, rows: Rows) -> tuple[Array, Array, Array]:
        ratio = np.broadcast_to(gears.ratio(rows, self.layout.stages), (rows.size,))
        return ratio, rows["work_j"] / self._cost_to_go.efficiency, rows["engagement_j"]

    @cached_property
    def _roots(self) -> Roots:
        return roots_of(self.space, self.layout)

    def _cranks(self, _: Rows, cutoff_kg: float) -> Rows:
        """Every crank, with the drive of the easiest."""
        if not (rows := self._roots.rows).size:
            return rows
        # More work is allowed more engagement energy, so the clutch is given the most.
        easiest = self._roots.easiest
        clutched = self._with_least_clutch(0, easiest.having({"work_j": easiest["most_work_j"]}))
        easiest = self._with_rest(0, clutched.having({"work_j": easiest["work_j"]}), cutoff_kg)
        if not easiest.size:
            return easiest
        drive = {name: easiest[name][0] for name in ("kg_rest", "kg_clutch") if name in easiest}
        rows = self._within(rows.having(drive), cutoff_kg)
        weakness = np.clip(rows["weakness"] - tuning.WEAK_CRANK, 0, 9)
        return rows.having({"penalty": tuning.WEAK_CRANK_PENALTY * weakness * rows["bound"]})

    def _bound_cranks(self, rows: Rows, cutoff_kg: float) -> Rows:
        rows = self._roots.with_least_shaft(rows, None).having({"penalty": 0.0})
        rows = free_wheel.on_main_shaft(
            self.space, self.layout, self._within(rows, cutoff_kg), seat_is_chosen=False
        )
        return self._bound_rest(0, self._within(rows, cutoff_kg), cutoff_kg)

    def _with_least_clutch(self, stage: int, rows: Rows) -> Rows:
        if stage > self.layout.clutch_shaft:
            return rows
        if stage < self.layout.clutch_shaft:
            return rows.having({"engagement_j": clutches.least_engagement_j(self.layout, rows, stage)})
        least = clutches.least_clutches_of(self.space, self.layout).of(ClutchLoad.of(self.layout, rows))
        del least["with_shaft_kg"]
        return rows.having(least | {"clutch_mass_kg": least["kg_clutch"]})

    def _pairs(self, stage: int, rows: Rows, cutoff_kg: float) -> Rows:
        bounds = stage_bounds_of(self.space, self.layout, stage)
        rows = bounds.children(rows, cutoff_kg - self._kg(rows, "kg_rest"))
        self._count(bounds.tally)
        if stage == 1 and rows.size:
            rows = self._roots.with_least_shaft(rows, pair_of(self.layout, 1, rows))
        return self._within(rows, cutoff_kg)

    def _confirm_pairs(self, stage: int, rows: Rows, cutoff_kg: float) -> Rows:
        rows = in_materials(self.space, self.layout, stage, rows)
        if rows.size and stage == 1:
            rows = self._within(self._with_slow_wheel(rows), cutoff_kg)
        return rows if stage < self.layout.stages else self._bound_rest(stage, rows, cutoff_kg)

    def _bound_countershafts(self, stage: int, rows: Rows, cutoff_kg: float) -> Rows:
        """A new stage loads its own countershaft and the one before, unless that waits for its frame."""
        if stage > 1 and self.layout.has_inner_pinions(stage - 1):
            least_outside = self._sizes(1).least_outside(rows["countershaft_diameter_1"])
            rows = rows.having({"bearing_outside_1": least_outside})
        elif stage > 1:
            rows = self._with_least_countershaft(stage - 1, rows, cutoff_kg)
        return self._with_least_countershaft(stage, rows, cutoff_kg)

    def _bound_later_shafts(self, rows: Rows, cutoff_kg: float) -> Rows:
        """Once more, now that the frame and the shaft with inner pinions are known."""
        for shaft in range(2, self.layout.stages + 1):
            rows = self._with_least_countershaft(shaft, rows, cutoff_kg)
        return self._bound_rest(self.layout.stages, rows, cutoff_kg)

    def _bound_rest(self, stage: int, rows: Rows, cutoff_kg: float) -> Rows:
        return self._with_rest(stage, self._with_least_clutch(stage, rows), cutoff_kg) if rows.size else rows

    def _with_slow_wheel(self, rows: Rows) -> Rows:
        if not self.layout.stages:
            return rows
        wheels = gears.wheels(self.layout, 1, pair_of(self.layout, 1, rows), rows)
        return rows.having({"kg_wheel_1": wheels.mass_kg})

    def _shafts(self, rows: Rows, cutoff_kg: float) -> Rows:
        budget = cutoff_kg - self._kg(rows, "kg_main_shaft")
        owner, shaft_rows = self._roots.shafts(rows, gears.known_pair(self.layout, 1, rows), budget)
        if not shaft_rows.size:
            return shaft_rows
        children = self._with_what_sits_on_the_seat(rows.take(owner).beside(shaft_rows), owner)
        kg = self._kg(children)
        penalty = tuning.SHAFT_PENALTY * (kg - least_by(owner, kg, rows.size)[owner])
        return self._within(
            children.having({"penalty": penalty, "widest_frame": children["frame_width"]}), cutoff_kg
        )

    def _with_what_sits_on_the_seat(self, rows: Rows, owner: Array) -> Rows:
        """The slow wheel, and its bearings if it overhangs. Of a shaft only the seat's length counts."""
        lengths = np.unique(rows["seat_length"])
        _, first, same = np.unique(
            owner * len(lengths) + lengths.searchsorted(rows["seat_length"]),
            return_index=True,
            return_inverse=True,
        )
        few = self._with_slow_wheel(rows.take(first))
        if self.layout.scheme.wheel_overhung:
            few = free_wheel.on_main_shaft(self.space, self.layout, few)
        return rows.having(
            {name: few[name][same] for name in ("kg_wheel_1", "kg_wheel_bearings") if name in few}
        )

    def _bound_shafts(self, rows: Rows, cutoff_kg: float) -> Rows:
        """The mass of each row's lightest shaft that is strong enough, or of the next after those tried."""
        budget, least_kg = cutoff_kg - self._kg(rows, "kg_main_shaft"), np.full(rows.size, np.inf)
        unsettled = np.arange(rows.size)
        for first, last in pairwise(tuning.SHAFTS_TRIED):
            some = rows.take(unsettled)
            owner, options = self._roots.shafts(
                some, pair_of(self.layout, 1, some), budget[unsettled], slice(first, last)
            )
            tried = some.take(owner).beside(options).having({"owner": unsettled[owner]})
            strong = tried
            if tried.size and last < tuning.SHAFTS_TRIED[-1]:
                self.hidden_effort += tuning.CALL_EFFORT + tuning.SHAFT_CHECKS.effort * tried.size
                strong = shafts.strong_enough(self.space, self.layout, tried)
            if strong.size:
                np.minimum.at(least_kg, strong["owner"], strong["kg_main_shaft"])
            if not len(unsettled := np.unique(tried["owner"][np.isinf(least_kg[tried["owner"]])])):
                break
        return self._within(rows.having({"kg_main_shaft": least_kg}), cutoff_kg)

    def _bound_drives(self, rows: Rows, cutoff_kg: float) -> Rows:
        """Try a row's drives once, ahead of the many shafts and clutches that would each try them.

        A row far below the cutoff has too many drives for that, and would stay anyway.
        """
        is_near = rows["bound"] > cutoff_kg * (1 - tuning.NEAR_THE_CUTOFF)
        near, far = rows.where(is_near), rows.where(~is_near).having({"least_power_kg": 0.0})
        last = self.layout.stages
        names = "bound", "least_power_kg", f"kg_countershaft_{last}", f"countershaft_diameter_{last}"
        least = {name: np.full(near.size, np.inf) for name in names}
        for driven in self._driven(near, cutoff_kg) if near.size else ():
            tried = driven.having({"least_power_kg": driven["kg_motor_and_belts"] + driven["kg_flywheel"]})
            for name in names:
                np.minimum.at(least[name], tried["parent"], tried[name])
        near = near.having(least)
        near = near.having({"kg_rest": np.maximum(near["kg_rest"], near["least_power_kg"])})
        return Rows.joined([far, self._within(near, cutoff_kg)])

    def _confirm_shafts(self, rows: Rows, cutoff_kg: float) -> Rows:
        if not self.layout.scheme.wheel_overhung:
            # The countershaft of inner pinions rules out far more shafts than their own strength does.
            rows = self._with_least_countershaft(1, self._sizes(1).between_walls(rows), cutoff_kg)
            return self._with_strong_shaft(rows, cutoff_kg)
        rows = self._with_strong_shaft(rows, cutoff_kg)
        if self.layout.stages and not self.layout.clutch_shaft:
            return self._with_least_countershaft(1, rows, cutoff_kg)
        return rows

    def _with_strong_shaft(self, rows: Rows, cutoff_kg: float) -> Rows:
        """Those whose main shaft bears all that it is known to carry."""
        rows = self._within(free_wheel.on_main_shaft(self.space, self.layout, rows), cutoff_kg)
        return shafts.strong_enough(self.space, self.layout, rows) if rows.size else rows

    def _with_least_countershaft(self, shaft: int, rows: Rows, cutoff_kg: float) -> Rows:
        if not rows.size:
            return rows
        return self._within(rows.having(self._least_countershaft(shaft, rows, cutoff_kg)), cutoff_kg)

    def _least_countershaft(self, shaft: int, rows: Rows, cutoff_kg: float) -> dict[str, Array]:
        """Each row's least of all that goes with the shaft's size; its mass is infinite where none passes."""
        options, masses = self._passing_sizes(shaft, rows, cutoff_kg)
        if not options.size:
            return {masses[0]: np.full(rows.size, np.inf)}
        diameter = f"countershaft_diameter_{shaft}"
        least = {name: least_by(options["owner"], options[name], rows.size) for name in (*masses, diameter)}
        # The options end at the lightest, so a smaller bearing on a thicker shaft may not have been seen.
        return least | {f"bearing_outside_{shaft}": self._sizes(shaft).least_outside(least[diameter])}

    def _passing_sizes(
        self, shaft: int, rows: Rows, cutoff_kg: float, for_next: bool = False
    ) -> tuple[Rows, list[str]]:
        """A countershaft's options, and the masses that go with its size."""
        layout, has_motor = self.layout, "motor_power" in rows
        completed = ["kg_clutch"] if has_motor and shaft == layout.clutch_shaft else []
        if has_motor and shaft == layout.stages:
            completed.append("kg_flywheel")

        def complete(some: Rows) -> Rows:
            """The clutch starts its own shaft, and the flywheel's hub goes over it."""
            some = clutches.with_clutch(self.space, layout, some) if "kg_clutch" in completed else some
            some = self._with_flywheel(some) if "kg_flywheel" in completed else some
            return some.having({"kg_completed": sum(some[name] for name in completed)})

        masses = [f"kg_countershaft_{shaft}", *completed]
        if f"kg_wheel_{shaft + 1}" in rows:
            masses.append(f"kg_wheel_{shaft + 1}")
        options = self._sizes(shaft).passing_sizes(
            rows,
            cutoff_kg - self._kg(rows, *masses),
            complete=complete if completed else None,
            for_next=for_next,
        )
        return options, masses

    def _sizes(self, shaft: int) -> Countershafts:
        return stage_bounds_of(self.space, self.layout, shaft).countershafts

    def _clutches(self, rows: Rows, cutoff_kg: float) -> Rows:
        rows = crossed(rows, clutches.choices(self.space))
        rows = clutches.with_clutch(self.space, self.layout, rows)
        rows = self._with_rest(self.layout.stages, rows, cutoff_kg)
        return rows if self.layout.clutch_shaft else self._with_strong_shaft(rows, cutoff_kg)

    def _bound_clutch_shaft(self, rows: Rows, cutoff_kg: float) -> Rows:
        """The clutch lengthens and bends the shaft that it starts, and may be in the next one's way."""
        for shaft in range(self.layout.clutch_shaft, self.layout.stages + 1):
            rows = self._with_least_countershaft(shaft, rows, cutoff_kg)
        if not rows.size:
            return rows
        return self._with_rest(
            self.layout.stages, clutches.with_clutch(self.space, self.layout, rows), cutoff_kg
        )

    def _flywheel(self, rows: Rows) -> SizedFlywheel:
        return sized_flywheel(self.space, rows, Cycle.of(self.layout, rows), self._duty(rows)[0])

    def _with_least_flywheel(self, rows: Rows, cutoff_kg: float) -> Rows:
        """Of rows that have their ``least_rim``, on the shaft that they have now."""
        if not rows.size:
            return rows
        return self._within(rows.having({"kg_flywheel": rows["rim_kg"] + self._hub_kg(rows)}), cutoff_kg)

    def _hub_kg(self, rows: Rows) -> Real:
        if not self.layout.stages:
            return 0.0
        diameter = rows[f"countershaft_diameter_{self.layout.stages}"]
        return hub_beyond_web_kg(self.press.settings, rows["rim_density"], diameter, rows["thickest_web"])

    def _with_flywheel(self, rows: Rows) -> Rows:
        """With the rim that the rows have chosen."""
        sized = self._flywheel(rows)
        checks = [*sized.checks(), sized.cycle.motor_check(sized.belt.power_kw)]
        passed, holds = sized.passed_on(self.layout, rows), self.space.limits.may_meet(checks, LEAST_CYCLE)
        return rows.having(passed | {"kg_flywheel": np.where(holds, passed["flywheel_mass_kg"], np.inf)})

    def _power_units(self, rows: Rows, cutoff_kg: float) -> Rows:
        def at_their_speeds(driven: Rows) -> Rows:
            speed = overspeed(BeltDrive.of(self.press, driven), self._duty(driven)[0])
            driven = driven.having({"overspeed": speed})
            return self._within(
                clutches.with_clutch_at_about_its_speed(self.space, self.layout, driven), cutoff_kg
            )

        # A parent has hundreds of drives, which would each get a copy of all its columns.
        added = Rows.joined([at_their_speeds(each).added_to(rows) for each in self._driven(rows, cutoff_kg)])
        return rows.take(added["parent"]).beside(added) if added.size else added

    def _driven(self, rows: Rows, cutoff_kg: float) -> Iterator[Rows]:
        """Each row, which becomes the ``parent``, with each motor and belt drive that may fit. In batches."""
        power, duty = self._cost_to_go.power, self._duty(rows)
        owners, drives = power.candidates(
            *duty, cutoff_kg - self._kg(rows, "kg_rest") - self._least_hub_kg(rows)
        )
        self.hidden_effort += tuning.DRIVE_EFFORT * len(owners)
        if not len(owners):
            return
        batches = (pieces(each, tuning.DRIVES_AT_ONCE) for each in (owners, drives))
        for owner, drive in zip(*batches, strict=True):
            rate = rate_check(self.press, power.drives["flywheel_rpm"][drive], duty[0][owner])
            on_rate = np.broadcast_to(self.space.limits.may_meet([rate], SPEEDS_KNOWN), len(owner))
            driven = rows.take(owner[on_rate]).beside(power.drives.take(drive[on_rate]))
            driven = driven.having({"kg_rest": 0.0, "parent": owner[on_rate]})
            if driven.size:
                driven = driven.having(least_rim(self.space, self._flywheel(driven)))
            if (driven := self._with_least_flywheel(driven, cutoff_kg)).size and self.layout.stages:
                driven = self._with_least_flywheel(
                    self._under_lightest_flywheel(rows, driven, cutoff_kg), cutoff_kg
                )
            if driven.size:
                yield driven

    def _under_lightest_flywheel(self, parents: Rows, driven: Rows, cutoff_kg: float) -> Rows:
        """A parent's last countershaft must bear the least of the loads of its drives with like belts."""
        width = tuning.LIKE_WIDTHS.cell(driven["least_width"])
        _, first, parent = np.unique(
            driven["parent"] * (width.max() + 1) + width, return_index=True, return_inverse=True
        )
        numbers, carried = driven["parent"][first], lightest_carried(self.press, driven, parent)
        power_kg = least_by(parent, driven["kg_motor_and_belts"] + driven["kg_flywheel"], len(numbers))
        self.hidden_effort += tuning.LAST_COUNTERSHAFTS.effort * len(numbers)
        least = self._least_countershaft(
            self.layout.stages, parents.take(numbers).having(carried | {"kg_rest": power_kg}), cutoff_kg
        )
        return self._within(
            driven.having({name: column[parent] for name, column in least.items()}), cutoff_kg
        )

    def _rims(self, rows: Rows, cutoff_kg: float) -> Rows:
        if not self.layout.clutch_shaft:
            rows = self._within(clutches.with_clutch(self.space, self.layout, rows), cutoff_kg)
        if not rows.size:
            return rows
        rims = rims_within(
            self.space, self._flywheel(rows), cutoff_kg - self._kg(rows, "kg_flywheel") - self._hub_kg(rows)
        )
        if not rims.size:
            return rims
        rows = rows.take(rims["owner"]).beside(rims.without("owner"))
        rows = self._within(self._with_flywheel(rows), cutoff_kg)
        return rows if self.layout.clutch_shaft else self._with_strong_shaft(rows, cutoff_kg)

    def _bound_last_shaft(self, rows: Rows, cutoff_kg: float) -> Rows:
        return self._with_least_countershaft(self.layout.stages, rows, cutoff_kg)

    def _countershafts(self, shaft: int, rows: Rows, cutoff_kg: float) -> Rows:
        is_last = shaft == self.layout.stages
        options, _ = self._passing_sizes(shaft, rows, cutoff_kg, for_next=not is_last)
        if not options.size:
            return options
        rows = self._sizes(shaft).undominated(options, rows.size).without("kg_completed")
        rows = self._within(rows, cutoff_kg)
        return rows if is_last else self._with_least_countershaft(shaft + 1, rows, cutoff_kg)
