"""Every pair of gears of one stage, with its least mass and the most that it can carry.

    m(pair) ≥ min(m(solid wheel), m(wheel on the widest bore)) + m(solid pinions)
    T(pair, any materials, any speed) ≤ T(pair, the best of each property, at a standstill)

A wheel's mass is linear in the square of its bore, so it is least at one end. What a pinion's bore takes
away is counted with its shaft.
"""

from dataclasses import astuple
from functools import cached_property, partial, reduce
from typing import NamedTuple

import numpy as np

from crankpress.model.basics.checks import Declaration
from crankpress.model.basics.errors import PressError
from crankpress.model.basics.units import Array, Real
from crankpress.model.parts import gears, teeth
from crankpress.model.parts.countershaft_least import Overhung
from crankpress.model.parts.gear_strength import Mesh
from crankpress.model.parts.gears import FAMILY_NAMES, MATERIALS, SHIFTS, TEETH, pair_of
from crankpress.model.parts.teeth import FAMILY_OF, Pair, ToothStrength
from crankpress.model.press.duty import FINE_STEP_DEG, duty_of
from crankpress.model.press.layout import Layout
from crankpress.optimizer.bounds import assumptions, tuning
from crankpress.optimizer.bounds.tuning import RATIOS
from crankpress.optimizer.space.rows import Rows, group_numbers, groups, least_by, product
from crankpress.optimizer.space.space import Space
from crankpress.optimizer.space.tables import Inputs

GEOMETRY = (*TEETH, *SHIFTS)


def stage_variables(stage: int) -> list[str]:
    return [f"{name}_{stage}" for name in (*GEOMETRY, *MATERIALS)]


def pair_inputs(stage: int) -> Inputs:
    return Inputs(variables=stage_variables(stage), parts=("gear",), limits=("size",))


def _widths_and_teeth(space: Space, layout: Layout, stage: int) -> tuple[Rows, Rows]:
    """Modules with their widths, and counts of teeth, that meet their own rules. Any two make a pair."""
    values = {name: space.values(f"{name}_{stage}") for name in GEOMETRY}
    values |= {
        f"{gear}_family": np.unique(FAMILY_OF[space.values(f"{gear}_material_{stage}")])
        for gear in ("pinion", "wheel")
    }
    standing_in = {f"{name}_{stage}": 0 if name in FAMILY_NAMES else 1.0 for name in values}

    def sifted(known: Declaration) -> Rows:
        rows = product(**{f"{name}_{stage}": values[name] for name in known.reads or ()})
        pair = pair_of(layout, stage, Rows(rows.size).having(standing_in).beside(rows))
        return rows.where(space.limits.may_meet(gears.proportion_checks(layout, stage, pair), known)).copied()

    unshifted = (f"{name}_{stage}" for name in SHIFTS if not values[name].any())
    return sifted(assumptions.WIDTH_KNOWN), sifted(assumptions.TEETH_KNOWN).without(*unshifted)


def count_pairs(space: Space, layout: Layout, stage: int) -> int:
    def count(declared: Space) -> int:
        widths, counts = _widths_and_teeth(declared, layout, stage)
        return widths.size * counts.size

    return space.table(("count of pairs", layout.scheme.name, stage), pair_inputs(stage), count)


def _blank_fits(space: Space, layout: Layout, stage: int, material: Array, wheel_diameter: Real) -> Array:
    return space.limits.may_meet(
        [gears.blank_check(layout, stage, material, wheel_diameter)], assumptions.BLANK_KNOWN
    )


def best_strength(space: Space, layout: Layout, stage: int, gear: str, pair: Pair) -> ToothStrength:
    """The best of each property among the materials that a ``pinion`` or ``wheel`` may have."""
    family, count = getattr(pair, f"{gear}_family"), getattr(pair, f"{gear}_teeth")
    modules, counts = np.unique(pair.module), np.unique(count)
    materials = space.values(f"{gear}_material_{stage}")
    module, number = np.meshgrid(modules, counts, indexing="ij")
    diameter = Pair(module, number, number, 1.0, helix=pair.helix).wheel_diameter
    best = np.zeros((3, len(teeth.FAMILIES), *module.shape))
    for material in materials:
        fits = gear == "pinion" or _blank_fits(space, layout, stage, material, diameter)
        for by_family, value in zip(
            best, astuple(teeth.tooth_strength(space.press, material, module, number)), strict=True
        ):
            by_family[FAMILY_OF[material]] = np.fmax(by_family[FAMILY_OF[material]], value * fits)
    at = family, np.searchsorted(modules, pair.module), np.searchsorted(counts, count)
    return ToothStrength(*(by_family[at] for by_family in best))


def _by_width(widths: Rows, stage: int, counts: int, order: Array) -> Array:
    """Each pair's two neighbours. ``order`` holds the pairs' places on the grid of widths × counts."""
    others = [column for name, column in widths.items() if name != f"face_width_{stage}"]
    numbers, neighbours = np.full((widths.size, counts), -1, np.int32), np.full((2, len(order)), -1, np.int32)
    numbers.ravel()[order] = np.arange(len(order))
    for group in groups(*others):
        last = np.full(counts, -1, np.int32)
        for current in numbers[group[np.argsort(widths[f"face_width_{stage}"][group])]]:
            both = (current >= 0) & (last >= 0)
            neighbours[0, current[both]], neighbours[1, last[both]] = last[both], current[both]
            last = np.where(current >= 0, current, last)
    return neighbours


def _widest(widths: Rows, stage: int) -> Array:
    """Of each width, the largest with the same module and families."""
    name = f"face_width_{stage}"
    same = group_numbers(*widths.without(name).values())
    return -least_by(same, -widths[name], widths.size)[same]


class Envelope(NamedTuple):
    """The best of some pairs, by cells of ratio × mass. ``kg`` is each mass cell's start.

    ``force`` is the least on a pinion of this or a lighter cell, and ``width`` of this or a heavier one.
    So is ``inertia_kgm2``: of the wheels' rims, and of the solid pinions at the wheels' speed.
    """

    kg: Array
    wheel_diameter: Array
    standstill: dict[str, Array]
    force: Array
    width: Array
    inertia_kgm2: Array


class Pairs:
    """One stage's pairs, lightest first.

    ``kg`` is the least that the wheels and the solid pinions can weigh, whatever the
    wheels' bore. ``standstill`` holds each check's torque in the best materials. ``narrower`` and ``wider``
    number the next pairs that differ in their width alone, or are −1. None of those is wider than ``widest``.
    """

    def __init__(self, space: Space, layout: Layout, stage: int) -> None:
        self._layout, self._stage = layout, stage
        widths, counts = _widths_and_teeth(space, layout, stage)
        if widths.size * counts.size > tuning.MOST_PAIRS:
            reason = (
                f"stage {stage} has too many pairs of gears to search; narrow its module, teeth or shifts"
            )
            raise PressError(f"module_{stage}", reason)
        # On a grid of widths × counts, the tables of the teeth are read once for each count.
        pair = pair_of(
            layout, stage, {name: column[:, None] for name, column in widths.items()} | dict(counts)
        )
        widest_bore = np.maximum(gears.hub_room(layout, pair), 0)
        widest_bore = widest_bore / space.press.settings.hub_diameter
        solid, bored = (
            gears.wheel(layout, stage, pair, bore, pair.width).body.times(layout.wheels(stage))
            for bore in (0.0, widest_bore)
        )
        pinions = gears.pinions(layout, stage, pair, {})
        kg = np.minimum(solid.mass_kg, bored.mass_kg) + pinions.mass_kg
        strengths = (best_strength(space, layout, stage, gear, pair) for gear in ("pinion", "wheel"))
        standstill = Mesh(layout, stage).standstill_torques(pair, *strengths)
        weakest = reduce(np.minimum, standstill.values())
        usable = np.flatnonzero(
            (weakest > 0)
            & space.limits.may_meet(gears.proportion_checks(layout, stage, pair), assumptions.PAIR_KNOWN)
        )
        order = usable[np.argsort(kg.ravel()[usable])]

        def ordered(values: Real) -> Array:
            return np.broadcast_to(values, kg.shape).ravel()[order]

        width, count = np.divmod(order.astype(np.int32), max(counts.size, 1))
        self.rows = widths.take(width).beside(counts.take(count))
        self.kg, self.pinions_kg = ordered(kg), ordered(pinions.mass_kg)
        self.ratio, self.wheel_diameter = ordered(pair.ratio), ordered(pair.wheel_diameter)
        self.standstill = {check: ordered(torque) for check, torque in standstill.items()}
        self.strongest_so_far = np.maximum.accumulate(ordered(weakest))
        self.narrower, self.wider = _by_width(widths, stage, counts.size, order)
        self.widest = _widest(widths, stage)[width]

    def wider_than(self, index: Array) -> tuple[Array, Array]:
        """All the wider ones of some pairs, each with its pair's place among those."""
        place, found = np.arange(len(index)), [(index[:0], index[:0])]
        while (more := (index := self.wider[index]) >= 0).any():
            found.append((place := place[more], index := index[more]))
        places, pairs = zip(*found, strict=True)
        return np.concatenate(places), np.concatenate(pairs)

    @property
    def _every(self) -> Pair:
        """The columns that are read are not kept."""
        return pair_of(self._layout, self._stage, self.rows.unread())

    @cached_property
    def wheel_force_cells(self) -> Array:
        return tuning.WHEEL_FORCES.cell(Overhung.wheel(self._every, 0.0).force).astype(np.int16)

    @cached_property
    def by_width(self) -> tuple[Array, Array]:
        """Each pair's place among the widths of wheel and pinion, and each place's smallest pinion's pair."""
        pair = self._every
        place, diameter = group_numbers(pair.width, pair.pinion_width), np.asarray(pair.pinion_diameter)
        smallest = np.flatnonzero(diameter == least_by(place, diameter, place.max() + 1)[place])
        return place.astype(np.int16), smallest[np.unique(place[smallest], return_index=True)[1]]

    @cached_property
    def envelope(self) -> Envelope:
        mass = tuning.PAIR_MASSES.cell(self.kg)
        ratio = np.maximum(RATIOS.cell(self.ratio), 0)
        shape = ratio.max() + 1, mass[-1] - mass[0] + 1
        cell = np.ravel_multi_index((ratio, mass - mass[0]), shape)

        def best(extreme: np.ufunc, values: Real, empty: float) -> Array:
            cells = np.full(np.prod(shape), empty)
            extreme.at(cells, cell, values)
            return cells.reshape(shape)

        pair = self._every
        force = best(np.minimum, Overhung.pinion(self._layout, self._stage, pair, 0.0).force, np.inf)
        width = best(np.minimum, pair.width, np.inf)
        rims = gears.wheel(self._layout, self._stage, pair, 0.0, pair.width).rim.times(
            self._layout.wheels(self._stage)
        )
        pinions = gears.pinions(self._layout, self._stage, pair, {})
        inertia = best(np.minimum, rims.inertia_kgm2 + pinions.inertia_kgm2 * self.ratio**2, np.inf)
        return Envelope(
            kg=tuning.PAIR_MASSES.low(np.arange(mass[0], mass[-1] + 1)),
            wheel_diameter=best(np.minimum, self.wheel_diameter, np.inf),
            standstill={check: best(np.maximum, torque, 0.0) for check, torque in self.standstill.items()},
            force=np.nan_to_num(np.minimum.accumulate(force, axis=1), posinf=0),
            width=np.nan_to_num(np.minimum.accumulate(width[:, ::-1], axis=1)[:, ::-1], posinf=0),
            inertia_kgm2=np.nan_to_num(np.minimum.accumulate(inertia[:, ::-1], axis=1)[:, ::-1], posinf=0),
        )


def pairs_of(space: Space, layout: Layout, stage: int) -> Pairs:
    counts = layout.wheels(stage), layout.pinions(stage)
    key = "pairs", stage, layout.helix_angle(stage), *counts, gears.has_hub(layout, stage)
    return space.table(key, pair_inputs(stage), partial(Pairs, layout=layout, stage=stage))


def in_materials(space: Space, layout: Layout, stage: int, rows: Rows) -> Rows:
    """The rows whose pair carries its torque, in materials that let it.

    Each check takes the weaker gear, so the pinion and the wheel can be settled one after the other.
    """
    press, limits, mesh = space.press, space.limits, Mesh(layout, stage)
    other_limit = max(
        (limits.of(f"gear_{stage}.{each.name}") for each in duty_of(press, FINE_STEP_DEG).demands),
        default=1.0,
    )
    for gear in ("wheel", "pinion"):
        name, pair = f"{gear}_material_{stage}", pair_of(layout, stage, rows)
        chosen, unsettled = np.full(rows.size, -1), np.arange(rows.size)
        for material in space.values(name)[::-1]:
            fits = getattr(pair, f"{gear}_family") == FAMILY_OF[material]
            if gear == "wheel":
                fits = fits & _blank_fits(space, layout, stage, material, pair.wheel_diameter)
            if not len(tried := unsettled[fits[unsettled]]):
                continue
            some = rows.take(tried)
            some_pairs = pair_of(layout, stage, some)
            strength = teeth.tooth_strength(
                press, material, some_pairs.module, getattr(some_pairs, f"{gear}_teeth")
            )
            unbreakable = ToothStrength(np.inf, np.inf, np.inf)
            strengths = (strength, unbreakable) if gear == "pinion" else (unbreakable, strength)
            before = gears.ratio(some, stage - 1)
            standstill = mesh.standstill_torques(some_pairs, *strengths)
            carries = np.ones((), dtype=bool)
            for check, torque in mesh.permitted_torques(
                standstill, before, some_pairs.wheel_diameter, some_pairs.ratio
            ).items():
                nominal = some["nominal_torque"] / limits.of(f"gear_{stage}.{check}")
                needed = np.maximum(nominal, some["other_torque"] / other_limit)
                carries = carries & (
                    torque * mesh.to_main_shaft(before) * (1 + assumptions.ROUNDING) >= needed
                )
            chosen[tried[carries]] = material
            unsettled = np.flatnonzero(chosen < 0)
        rows = rows.having({name: chosen}).where(chosen >= 0)
    return rows
