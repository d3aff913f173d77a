"""The diameter and bearings of one countershaft.

    d ≥ the least size that carries the torque and the moment of the gears known so far, in the best steel,
        in the strongest bearing, and within the slope at the pinion
    m ≥ m(shaft at its least length) + m(lightest bearings that carry the load), at that d or a larger one

All loads are taken in one plane and add, so a load that is not known yet can only ask for more.

The mass is counted less the bore of its pinions, so that the gears can be weighed solid before it is known.
It includes the bearings of a wheel that turns freely on it.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from crankpress.model.basics.beam import bending_stiffness
from crankpress.model.basics.checks import Declaration
from crankpress.model.basics.units import GRAVITY, MILLI, Array, Real
from crankpress.model.parts import countershaft_least, countershaft_shape, gears
from crankpress.model.parts.bearings import Bearing, service_factor
from crankpress.model.parts.countershaft import (
    LoadedCountershaft,
    cheapest_joint,
    joint_checks,
)
from crankpress.model.parts.countershaft_least import Overhung
from crankpress.model.parts.countershaft_shape import CountershaftShape
from crankpress.model.parts.teeth import FAMILY_OF, Pair
from crankpress.model.press.layout import Layout
from crankpress.optimizer.bounds import assumptions, free_wheel, tuning
from crankpress.optimizer.bounds.bearings import BearingsUnderLoad
from crankpress.optimizer.bounds.countershaft_strength import countershaft_variables, strength_of
from crankpress.optimizer.bounds.cranks import CrankLoad
from crankpress.optimizer.bounds.grids import Staircase
from crankpress.optimizer.space.rows import Rows, crossed, least_by, product
from crankpress.optimizer.space.space import Space
from crankpress.optimizer.space.tables import Inputs


class Inner(NamedTuple):
    """The moment per unit torque between the bearings, which falls by ``relief`` for each mm of their width.

    It has a ``share`` of the moment that the overhung gears make at their bearing. ``force`` is one
    pinion's, and ``keyed_room`` what it leaves for its bore with a keyway on each side.
    """

    moment: Real
    relief: Real
    share: Real
    force: Real
    keyed_room: Real


class Countershafts:
    """The sizes that one countershaft may have. The arrays over sizes end with one that stands for none."""

    def __init__(self, space: Space, layout: Layout, shaft: int) -> None:
        self.space, self.layout, self.shaft = space, layout, shaft
        self.press, self.limits = space.press, space.limits
        self._eased = space.limits.of_part(f"countershaft_{shaft}")
        sizes, self.steels, self.series = (space.values(name) for name in countershaft_variables(shaft))
        self.diameters = np.append(sizes, np.inf)
        bearings = Bearing(self.press, self.series[:, None], sizes)

        def least_from_here(by_series: Array) -> Array:
            return np.minimum.accumulate(np.append(np.fmin.reduce(by_series, initial=np.inf), np.inf)[::-1])[
                ::-1
            ]

        added_kg = 2 * layout.copies(shaft) * bearings.column("mass_kg")
        added_kg = added_kg - countershaft_shape.turned_off_kg(layout, shaft, sizes, bearings)
        if shaft == layout.clutch_shaft:
            added_kg = added_kg + free_wheel.lightest_pair_kg(space, layout, sizes)
        self._bearings_kg = least_from_here(added_kg)
        widths = np.fmax.reduce(bearings.width, initial=0.0)
        self._widest = np.maximum.accumulate(np.append(0.0, widths))
        ratings = np.nan_to_num(bearings.column("static_rating"))
        loads = ratings * self._eased / service_factor(self.press)
        self._loads = Staircase(loads.max(axis=0, initial=0.0)[None])
        self._outside = least_from_here(bearings.outside)
        self._under_load = BearingsUnderLoad(loads, added_kg, bearings.width)
        self._growth = np.append(np.square(self.diameters[1:] / sizes), 1.0)
        steepest = self.press.settings.pinion_slope * self._eased / MILLI
        self._stiffnesses = Staircase(np.atleast_2d(steepest * bending_stiffness(sizes)))
        self._strength = strength_of(space, layout, shaft)
        self._carries_a_fixed_wheel = shaft not in (layout.clutch_shaft, layout.stages)

    def least(
        self,
        crank: CrankLoad,
        ratio: Real,
        overhung: Sequence[Overhung] = (),
        inner: Inner | None = None,
        *,
        other_slope: Real = 0.0,
        wheel_width: Real = np.inf,
    ) -> tuple[Array, Array]:
        """The least diameter and mass, from the torque and from gears that all overhang one bearing.

        ``other_slope`` is from the other end's loads, and the next wheel is no wider than ``wheel_width``.
        """
        torque = self.layout.shaft_torque(self.shaft, crank.design_torque, ratio)
        moment, force = countershaft_least.bearing_moment(overhung), countershaft_least.bearing_load(overhung)
        size = self._strength.size(torque, moment)
        if inner is not None:
            # A wider bearing also moves its middle away from what overhangs it.
            between = (
                inner.moment + inner.share * moment,
                np.maximum(inner.relief - inner.share * force / 2, 0),
            )
            size = np.maximum(size, self._inner_size(torque, *between, splined=False))
            keyed = self._strength.keyed_size(
                size, torque, inner.keyed_room, wheel_width if self._carries_a_fixed_wheel else 0.0
            )
            if np.any(keyed > size):
                splined = np.maximum(
                    self._strength.size(torque, moment, splined=True),
                    self._inner_size(torque, *between, splined=True),
                )
                size = np.maximum(size, np.minimum(keyed, splined))
            force = countershaft_least.inner_bearing_load(self.layout, inner.force, force)
        load, width = self._under_load.cell(force * torque), np.zeros(())
        if np.any(force):
            size = np.maximum(size, self._loads.first(0, force * torque))
            width = self._under_load.narrowest[load, size]
            size = np.maximum(
                size, self._strength.size(torque, countershaft_least.bearing_moment(overhung, width))
            )
        if overhung and not self.layout.has_inner_pinions(self.shaft):
            for _ in range(tuning.WIDENINGS):
                slope = countershaft_least.pinion_slope(
                    self.layout, self.shaft, overhung, crank.frame_width, width
                )
                size = np.maximum(size, self._stiffnesses.first(0, torque * (slope + other_slope)))
                width = self._under_load.narrowest[load, size]
        diameter = self.diameters[size]
        ends = countershaft_least.ends(self.layout, self.shaft, overhung, diameter)
        body_kg = countershaft_shape.shaft_body(
            self.layout, self.shaft, diameter, crank.frame_width, ends
        ).mass_kg
        # A thicker shaft may do with a lighter series.
        thicker_kg = (
            np.maximum(body_kg * self._growth[size], body_kg) + self._under_load.thicker_kg[load, size]
        )
        kg = np.fmin(body_kg + self._under_load.kg[load, size], thicker_kg)
        return diameter, np.where(np.isfinite(diameter), kg, np.inf)

    def seat_kg(self, diameter: Real) -> Real:
        """The least that the next stage's wheels add by sitting on it."""
        return countershaft_least.wheel_seat_kg(self.layout, self.shaft, diameter, self._next_families)

    @cached_property
    def _next_families(self) -> set[int]:
        return {*FAMILY_OF[self.space.values(f"wheel_material_{self.shaft + 1}")].tolist()}

    def inner(self, pair: Pair, walls: tuple[Real, Real]) -> Inner:
        """The moment is concave in the bearings' width, so it lies above a chord to the widest that fits."""
        width = self._widest[np.searchsorted(self.diameters, pair.pinion_diameter)]
        width = np.clip(width, 1e-6, 2 * np.maximum(np.minimum(*walls), 1e-6))
        (most, share), (least, other_share) = (
            countershaft_least.inner_moments(self.layout, pair, walls, each) for each in (0.0, width)
        )
        force = Overhung.pinion(self.layout, 1, pair, 0.0).force
        rim = gears.pinion_bore_check(self.layout, 1, pair, 0.0)
        keyed_room = rim.value * self.limits.of(rim.name) - 2 * self.press.settings.pinion_rim * pair.module
        return Inner(most, (most - least) / width, np.minimum(share, other_share), force, keyed_room)

    def between_walls(self, rows: Rows) -> Rows:
        """The rows whose inner pinions fit the least diameter that their own main shaft leaves, with that."""
        layout, shape = self.layout, CountershaftShape(self.layout, 1, rows, bare=True)
        overhung, ratio = [Overhung.inner_pinions(layout, shape.gear)], shape.gear.ratio
        wheel_width: Real = np.inf
        if pair := shape.carried.pair:
            wheel_width = pair.width
            weight = GRAVITY * shape.next_wheels.mass_kg / layout.wheels(2)
            torque = layout.shaft_torque(1, rows["design_torque"], ratio)
            overhung.append(Overhung.wheel(pair, shape.unit.plane, weight / torque))
        crank = CrankLoad(np.nan, rows["design_torque"], np.nan, rows["frame_width"], np.nan)
        inner = self.inner(shape.gear, (rows["wheel_inset"], rows["to_far_wall"]))
        diameter = self.least(crank, ratio, overhung, inner, wheel_width=wheel_width)[0]
        diameter = np.maximum(diameter, shape.diameter)
        fits = self.limits.may_meet(
            [gears.pinion_bore_check(layout, 1, shape.gear, diameter)], assumptions.LEAST_BORE
        )
        return rows.having({"countershaft_diameter_1": diameter}).where(fits)

    def _inner_size(self, torque: Real, moment: Real, relief: Real, splined: bool) -> Array:
        """No size matters beyond one that passes with no relief; then the thinnest are ruled out."""

        def needed(size: Array) -> Array:
            width = self._widest[np.minimum(size + 1, len(self._widest) - 1)]
            return self._strength.middle_size(torque, np.maximum(moment - relief * width, 0), splined)

        size = needed(self._strength.middle_size(torque, moment, splined))
        for _ in range(tuning.INNER_STEPS):
            size = size + (needed(size) > size)
        return size

    def widest_bearing(self, diameter: Real) -> Array:
        """Of any series, on this shaft or a thinner one."""
        return self._widest.take(np.searchsorted(self.diameters, diameter, "right"), mode="clip")

    def least_outside(self, diameter: Array) -> Array:
        """The least outside diameter of a bearing on this shaft or a thicker one."""
        return self._outside[np.searchsorted(self.diameters, diameter)]

    def passing_sizes(
        self,
        rows: Rows,
        budget_kg: Array,
        *,
        complete: Callable[[Rows], Rows] | None = None,
        for_next: bool = False,
    ) -> Rows:
        """Each row's options that pass, from its least diameter up, until no thicker one can be better.

        An option names its row as ``owner``. Its ``kg_option`` is the mass of all that depends on the size,
        and must fit the row's budget; ``complete`` sizes the other parts that do. ``for_next`` also looks for
        heavier options in a smaller bearing, which leaves the next shaft more room.
        """
        next_size = np.searchsorted(self.diameters, rows[f"countershaft_diameter_{self.shaft}"])
        best_kg, best_outside = np.array(budget_kg, dtype=float), np.zeros(rows.size)
        unsettled, found = np.arange(rows.size), []
        while len(unsettled):
            stride = min(tuning.LONGEST_STRIDE, 1 + tuning.WORTHWHILE_BATCH // len(unsettled))
            tried = self._next_sizes(rows, unsettled, next_size, stride)
            next_size[unsettled] += stride
            tried = self._weighed(complete(tried) if complete and tried.size else tried)

            owner, least_kg = tried["owner"], tried["kg_option"] + self._bearings_kg[tried["size"]]
            may_be_smaller = (least_kg < budget_kg[owner]) & (
                self._outside[tried["size"]] < best_outside[owner]
            )
            tried = tried.where((least_kg < best_kg[owner]) | may_be_smaller)
            if not tried.size:
                break
            passing, fits_pinion = self._passing(tried)
            passing = passing.where(passing["kg_option"] < budget_kg[passing["owner"]])
            found.append(passing)
            np.minimum.at(best_kg, passing["owner"], passing["kg_option"])
            if for_next and passing.size:
                best = passing.where(passing["kg_option"] == best_kg[passing["owner"]])
                best_outside[best["owner"]] = best[f"bearing_outside_{self.shaft}"]
            # A row goes on while its thickest size so far was worth trying, and still fits the pinion.
            is_thickest = tried["size"] == next_size[tried["owner"]] - 1
            unsettled = tried["owner"][fits_pinion & is_thickest]
        return Rows.joined(found)

    def _next_sizes(self, rows: Rows, owners: Array, first: Array, count: int) -> Rows:
        """Some rows, each with ``count`` diameters from its ``first`` on, as far as there are any."""
        owner = np.repeat(owners, count)
        size = first[owner] + np.tile(np.arange(count), len(owners))
        owner, size = (each[size < len(self.diameters) - 1] for each in (owner, size))
        return rows.take(owner).having(
            {f"countershaft_diameter_{self.shaft}": self.diameters[size], "owner": owner, "size": size}
        )

    def _weighed(self, rows: Rows) -> Rows:
        """The rows with all that follows from the diameter alone."""
        shape, shaft = CountershaftShape(self.layout, self.shaft, rows), self.shaft
        masses: dict[str, Real] = {
            f"kg_countershaft_{shaft}": shape.body.mass_kg
            + shape.pinions.mass_kg
            - rows[f"kg_pinion_{shaft}"]
        }
        if shape.carried.pair:
            masses[f"kg_wheel_{shaft + 1}"] = shape.next_wheels.mass_kg
        return rows.having(masses | {"kg_option": sum(masses.values()) + rows.get("kg_completed", 0.0)})

    def _passing(self, rows: Rows) -> tuple[Rows, Array]:
        """The rows that pass, with each bearing series that lets them; and which fit their pinion."""
        layout, shaft, may_meet = self.layout, self.shaft, self.limits.may_meet
        shaft_shape = CountershaftShape(layout, shaft, rows)
        fits_pinion = may_meet(
            [gears.pinion_bore_check(layout, shaft, shaft_shape.gear, shaft_shape.diameter)],
            assumptions.LEAST_BORE,
        )
        # Inner pinions are weighed on the very shaft that they will have. While the main shaft is open, its
        # widest frame loads the bearings least, and its narrowest bends the shaft least.
        if layout.has_inner_pinions(shaft):
            wide = narrow = assumptions.LEAST_CARRIED
        elif layout.scheme.wheel_overhung:
            wide, narrow = assumptions.WIDEST_FRAME_SHORTEST_SEAT, assumptions.NARROWEST_FRAME_SHORTEST_SEAT
        else:
            wide, narrow = assumptions.WIDEST_FRAME, assumptions.NARROWEST_FRAME
        joint = cheapest_joint(shaft_shape, self.space.sizes)
        rows = rows.having({"joint": joint}).where(may_meet(joint_checks(shaft_shape, joint), wide))
        if rows.size and shaft == layout.clutch_shaft:
            rows = self._heavier(rows, free_wheel.bearings_kg(self.space, layout, rows))
        series = f"bearing_{shaft}"
        options = crossed(rows, product(**{series: self.series}))
        if options.size:
            spread_out = CountershaftShape(
                layout, shaft, options.having({"frame_width": options["widest_frame"]})
            )
            loaded = LoadedCountershaft(spread_out, options[series])
            passes = may_meet([*loaded.fit_checks(), *loaded.bearing_checks()], wide)
            strong = np.zeros((), dtype=bool)
            for steel in self.steels[::-1]:
                if np.all(strong | ~passes):
                    break
                strong = strong | may_meet(loaded.strength_checks(steel, options["joint"]), wide)
            options = options.where(passes & strong)
        if options.size:
            loaded = LoadedCountershaft(CountershaftShape(layout, shaft, options), options[series])
            counted_kg = loaded.shape.body.mass_kg
            if wider := self._in_wider_frames(loaded, options, wide):
                loaded = wider
            options = self._heavier(options, loaded.mass_kg - counted_kg + loaded.bearings_kg)
            options = options.having({f"bearing_outside_{shaft}": loaded.bearing.outside})
            options = options.where(may_meet(loaded.slope_checks(), narrow))
        return options, np.broadcast_to(fits_pinion, np.shape(shaft_shape.diameter))

    def _in_wider_frames(
        self, loaded: LoadedCountershaft, options: Rows, wide: Declaration
    ) -> LoadedCountershaft | None:
        """Bearings that fail in one frame need a wider one, in which the shaft is heavier and bends more."""
        frame, room = options["frame_width"], options["widest_frame"] - options["frame_width"]
        if not room.any():
            return None
        if not len(weak := np.flatnonzero((room > 0) & ~self.limits.may_meet(loaded.bearing_checks(), wide))):
            return None

        def in_frames(rows: Rows, widths: Array) -> LoadedCountershaft:
            shape = CountershaftShape(self.layout, self.shaft, rows.having({"frame_width": widths}))
            return LoadedCountershaft(shape, rows[f"bearing_{self.shaft}"])

        widths = frame[weak] + np.array(tuning.WIDER_FRAMES)[:, None] * room[weak]
        tried = in_frames(options.take(np.tile(weak, len(widths))), widths.ravel())
        holds = self.limits.may_meet(tried.bearing_checks(), wide).reshape(widths.shape)
        frame = frame.copy()
        frame[weak] = np.where(holds, frame[weak], widths).max(axis=0)
        return in_frames(options, frame)

    def _heavier(self, rows: Rows, kg: Real) -> Rows:
        return rows.having({name: rows[name] + kg for name in ("kg_option", f"kg_countershaft_{self.shaft}")})

    def undominated(self, options: Rows, owners: int) -> Rows:
        """Each owner's lightest option, and those that are easier on the next shaft."""
        order = np.lexsort((options["kg_option"], options["owner"]))
        firsts = order[np.diff(options["owner"][order], prepend=-1) > 0]
        kept = np.zeros(options.size, dtype=bool)
        kept[firsts] = True
        if self.shaft < self.layout.stages:
            for name in (f"countershaft_diameter_{self.shaft}", f"bearing_outside_{self.shaft}"):
                lightest = least_by(options["owner"][firsts], options[name][firsts], owners)
                kept |= options[name] < lightest[options["owner"]]
        return options.where(kept)


def countershafts_of(space: Space, layout: Layout, shaft: int) -> Countershafts:
    variables = countershaft_variables(shaft)
    if shaft < layout.stages:
        variables.append(f"wheel_material_{shaft + 1}")
    build = partial(Countershafts, layout=layout, shaft=shaft)
    return space.table(("countershafts", layout, shaft), Inputs(variables=variables), build)
