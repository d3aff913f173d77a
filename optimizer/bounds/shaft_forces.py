"""The tooth forces of the slow wheel that a main shaft may bear.

    the forces that it bears ⊂ those that its seat bears ∩ those that the rest of it bears

A shaft's utilisation is convex in the tooth force, so each set is one interval, which a few probes enclose.
The weights of clutch and flywheel only add to the load, so they are left out. An overhung seat and the rest
of its shaft do not depend on each other's sizes, so each is worked out once for many shafts.
"""

from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from crankpress.model.basics.units import Array
from crankpress.model.parts import shaft_strength
from crankpress.model.parts.gears import SHIFTS
from crankpress.model.parts.shaft_loads import ShaftLoads
from crankpress.model.parts.shaft_shape import ShaftShape
from crankpress.model.parts.shaft_strength import BestSteel
from crankpress.model.press.duty import hardest_duty_of
from crankpress.model.press.layout import Layout
from crankpress.model.press.schemes import Scheme, Section
from crankpress.model.state import Columns
from crankpress.optimizer.bounds import convex, tuning
from crankpress.optimizer.bounds.assumptions import CLOSER_STEP_DEG, LEAST_SHAFT_LOAD, ROUNDING
from crankpress.optimizer.bounds.cranks import CRANK_VARIABLES
from crankpress.optimizer.space.rows import Rows
from crankpress.optimizer.space.space import Space


def overhung_seat(scheme: Scheme) -> Section | None:
    if scheme.wheel_on != "seat" or not scheme.wheel_overhung:
        return None
    return next(section for section in scheme.sections if section.kind == "seat")


@lru_cache(maxsize=32)
def without_seat(scheme: Scheme) -> Scheme:
    return replace(scheme, sections=tuple(each for each in scheme.sections if each.kind != "seat"))


class ShaftForces:
    """Of some shafts with one journal, each worked out when it is first asked for.

    With a ``section`` only that is checked. Unless it goes ``by_steel``, each place has the best steel.
    """

    def __init__(
        self,
        space: Space,
        layout: Layout,
        crank: Columns,
        shafts: Rows,
        *,
        section: Section | None = None,
        by_steel: bool = False,
    ) -> None:
        self._space, self._layout, self._shafts, self._section = space, layout, shafts, section
        # What the shafts share stays a single value, so its tables are read once.
        self._crank = {name: crank[name] for name in CRANK_VARIABLES if name in crank}
        self._steels, self._by_steel = space.values("shaft_steel"), by_steel
        self._ends = np.full((2, len(self._steels) if by_steel else 1, shafts.size), np.nan)

    def of(self, shafts: Array) -> Array:
        """The two ends × the steels × the shafts. The first is the larger where no force is borne."""
        if len(new := shafts[np.isnan(self._ends[0, 0, shafts])]):
            self._ends[:, :, new] = self._within(new)
            least, most = hull(*self._ends[:, :, new])
            is_near = (least <= most) & ((least > 0) | (most < tuning.FORCE_PROBES[-1]) | bool(self._section))
            if self._by_steel and len(near := new[is_near]):
                self._tell_steels_apart(near)
        return self._ends[:, :, shafts]

    def _tell_steels_apart(self, shafts: Array) -> None:
        """A steel that another beats at every place bears no more than that. One section is quick in all."""
        stand_ins = np.arange(len(self._steels)) if self._section else self._best.stand_ins()
        steels, place = np.unique(stand_ins, return_inverse=True)
        if len(steels) > 1:
            ends = self._within(np.tile(shafts, len(steels)), np.repeat(steels, len(shafts)))
            self._ends[:, :, shafts] = both(
                self._ends[:, :, shafts], ends.reshape(2, len(steels), -1)[:, place]
            )

    @cached_property
    def _best(self) -> BestSteel:
        return BestSteel(self._shape(self._shafts), self._steels)

    def _shape(self, shafts: Rows) -> ShaftShape:
        return ShaftShape(self._layout.press, self._layout.scheme, {**shafts, **self._crank})

    def _within(self, shafts: Array, steels: Array | None = None) -> Array:
        """The ends, as of ``of``, in the best steel or in each shaft's own. Each steel has its own yield."""
        space, layout, count = self._space, self._layout, len(shafts)
        duty = hardest_duty_of(space.press, CLOSER_STEP_DEG if self._section and self._by_steel else None)

        def loaded(some: Array, force: Array | None) -> ShaftLoads:
            shape = self._shape(self._shafts.take(shafts[some]))
            radius = None if force is None else shape.journal / force
            return ShaftLoads(layout, shape, duty.motion, wheel_radius=radius)

        def used(some: Array, loads: ShaftLoads) -> Array:
            own = None if steels is None else steels[some]
            checks = self._best.checks(duty, loads, shafts[some], self._section, own)
            if own is None and not self._section:
                checks += shaft_strength.steel_free_checks(duty, loads)
            return space.limits.used(checks, LEAST_SHAFT_LOAD) + np.zeros(len(some))

        every, probes = np.arange(count), np.array(tuning.FORCE_PROBES)
        # Profile shifts turn the tooth force, which the probes do not cover.
        if layout.stages and any(space.is_changed(f"{name}_1") for name in SHIFTS):
            return np.array([np.zeros(count), np.full(count, np.inf)])[:, None]
        if not layout.stages:
            holds = used(every, loaded(every, None)) <= 1 + ROUNDING
            return np.array([np.where(holds, 0.0, np.inf), np.zeros(count)])[:, None]
        loads = loaded(tried := np.tile(every, len(probes)), np.repeat(probes, count))
        at_probes = used(tried, loads).reshape(len(probes), -1)
        ends = np.array(convex.where_within(probes, at_probes, lambda some, at: used(some, loaded(some, at))))
        if steels is not None or self._section or not self._by_steel:
            return ends[:, None]
        yielding = space.limits.used(self._best.yield_checks(duty, loads), LEAST_SHAFT_LOAD)
        yielding = np.broadcast_to(yielding, (len(self._steels), len(tried))).reshape(-1, len(probes), count)
        by_steel = np.repeat(ends[:, None], len(self._steels), axis=1)
        steel, shaft = np.nonzero((yielding > 1).any(axis=1) & (ends[0] <= ends[1]))
        own = convex.roughly_within(probes, yielding[steel, :, shaft].T)
        by_steel[:, steel, shaft] = both(ends[:, shaft], np.array(own))
        return by_steel


def both(first: Array, second: Array) -> Array:
    """The forces that lie within two intervals."""
    return np.array([np.maximum(first[0], second[0]), np.minimum(first[1], second[1])])


def hull(least: Array, most: Array) -> tuple[Array, Array]:
    """The ends of some intervals together, which lie along the first axis."""
    is_some = least <= most
    return np.where(is_some, least, np.inf).min(axis=0), np.where(is_some, most, -np.inf).max(axis=0)
