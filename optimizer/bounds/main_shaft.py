"""The main shafts of one crank: their lengths, their masses, and which of them can be strong enough.

    m(shaft) ≥ the least m of those shafts that hold the wheel and, in the best steel, bear its tooth force

``shaft_forces.py`` gives the forces that each shaft may bear.
"""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from crankpress.model.basics.errors import PressError
from crankpress.model.basics.units import Array, Index, Real
from crankpress.model.parts import main_shaft, shaft_strength
from crankpress.model.parts.shaft_shape import ShaftShape
from crankpress.model.press import proportions
from crankpress.model.press.duty import Duty, hardest_duty_of
from crankpress.model.press.layout import Layout
from crankpress.model.press.schemes import Scheme, Section
from crankpress.model.state import Columns
from crankpress.optimizer.bounds import tuning
from crankpress.optimizer.bounds.assumptions import (
    CLOSER_STEP_DEG,
    LEAST_FLYWHEEL,
    LEAST_SHAFT_LOAD,
    ROUNDING,
    SHAPE_KNOWN,
)
from crankpress.optimizer.bounds.cranks import CRANK_VARIABLES
from crankpress.optimizer.bounds.shaft_forces import ShaftForces, both, hull, overhung_seat, without_seat
from crankpress.optimizer.space.rows import Rows, crossed, pieces, product
from crankpress.optimizer.space.space import Space
from crankpress.optimizer.space.tables import Inputs

# Beyond these, tooth forces are not told apart.
_FORCE_RANGE = (0.02, 1.0)
# What the later levels need of a shaft. Less of each never asks more of them.
PASSED_ON = (*main_shaft.PASSED_ON, "kg_main_shaft", "seat_length", "to_far_wall")


def strong_enough(space: Space, layout: Layout, rows: Rows) -> Rows:
    """The rows whose bearings hold, and whose shaft does in some steel."""
    rows = rows.where(space.limits.may_meet(main_shaft.seat_checks(layout, rows), LEAST_FLYWHEEL))
    first, closer = hardest_duty_of(space.press), hardest_duty_of(space.press, CLOSER_STEP_DEG)
    used = _least_used(space, layout, rows, first)
    # A load graph may ask most between two corners, and all that follows a shaft would then be in vain.
    if len(closer.angles) > len(first.angles) and len(
        near := np.flatnonzero((used > tuning.NEAR_ITS_LIMIT) & (used <= 1))
    ):
        used[near] = _least_used(space, layout, rows.take(near), closer)
    return rows.where(used <= 1)


def _least_used(space: Space, layout: Layout, rows: Rows, duty: Duty) -> Array:
    """Each shaft's share of what the search allows, in a steel that passes if there is one."""

    def used(some: Rows, steel: Index) -> Array:
        loads = main_shaft.loads_of(duty, layout, some)
        checks = shaft_strength.strength(duty, loads, steel).checks + shaft_strength.steel_free_checks(
            duty, loads
        )
        return space.limits.used(checks, LEAST_SHAFT_LOAD) + np.zeros(some.size)

    # The stronger steels come last, and the last settles most rows.
    *others, strongest = space.values("shaft_steel")
    least = used(rows, strongest) if rows.size else np.zeros(0)
    if others and len(failing := np.flatnonzero(least > 1)):
        again = used(rows.take(np.tile(failing, len(others))), np.repeat(others, len(failing)))
        least[failing] = again.reshape(len(others), -1).min(axis=0)
    return least


def lengths_of(space: Space, layout: Layout, journal: float, pin: float) -> dict[str, Array]:
    names = [name for name in layout.scheme.dimensions if name not in CRANK_VARIABLES]
    inputs = Inputs(variables=names, parts=(), limits=(), any_force=True)
    build = partial(_lengths_of_crank, layout=layout, journal=journal, pin=pin)
    return space.table(("lengths", layout.scheme.name, journal, pin), inputs, build)


def _lengths_of_crank(space: Space, layout: Layout, journal: float, pin: float) -> dict[str, Array]:
    settled = set(CRANK_VARIABLES)
    if "web_width" in layout.scheme.dimensions and not (
        space.focus_of("web_width") or space.is_changed("web_width")
    ):
        settled.add("web_width")
    names = [name for name in layout.scheme.dimensions if name not in settled]
    values = {name: space.dimension(layout.scheme, name, journal, pin) for name in names}
    if np.prod([len(each) for each in values.values()], dtype=float) > tuning.MOST_SHAFTS:
        widest = max(values, key=lambda name: len(values[name]))
        raise PressError(widest, "the ranges of the main shaft's lengths are too wide to search; narrow them")
    return values


def _web(layout: Layout, sizes: Columns) -> dict[str, Real]:
    """A wider web than its fillets need would only weigh more."""
    is_open = "web_width" in layout.scheme.dimensions and "web_width" not in sizes
    return {"web_width": proportions.web_width(layout.scheme, sizes)} if is_open else {}


def completed(space: Space, layout: Layout, sizes: Columns) -> dict[str, Real]:
    """What follows from a shaft's other sizes."""
    return {**main_shaft.seat_joint(layout, sizes, space.sizes), **_web(layout, sizes)}


def shaft_figures(layout: Layout, shape: ShaftShape) -> dict[str, Real]:
    """What a shaft passes on, and how far from the far wall a wheel between the two is."""
    return main_shaft.passed_on(layout, shape) | {"to_far_wall": shape.frame_width - shape.wheel_inset}


def may_hold(space: Space, layout: Layout, journal: float, cranks: Rows, section: Section) -> Array:
    """Which cranks of one journal have a shaft that may hold at a section, which is no overhung seat."""
    holds, one = np.zeros(cranks.size, dtype=bool), {"journal_diameter": np.array([journal])}
    every = Rows.joined(
        [
            product(crank=number, **lengths_of(space, layout, journal, pin))
            for number, pin in enumerate(cranks["pin_diameter"])
        ]
    )
    known = Rows.of({name: cranks[name] for name in (*CRANK_VARIABLES, "design_torque") if name in cranks})
    for some in pieces(np.arange(every.size), tuning.SHAFTS_AT_ONCE):
        sizes = every.take(some).beside(known.take(every["crank"][some]))
        sizes = sizes.having(
            completed(space, layout, sizes) if section.kind == "seat" else _web(layout, sizes)
        )
        least, most = hull(*ShaftForces(space, layout, one, sizes, section=section).of(np.arange(sizes.size)))
        holds[sizes["crank"][least <= most]] = True
    return holds


def shaft_inputs(dimensions: Iterable[str]) -> Inputs:
    return Inputs(
        variables=[*dimensions, "shaft_steel"], parts=("main_shaft",), limits=("reserve", "underrun")
    )


def length_inputs(scheme: Scheme) -> Inputs:
    """Of a table whose key names the cranks, so that their variables are no input."""
    return shaft_inputs(name for name in scheme.dimensions if name not in CRANK_VARIABLES)


def _every_shaft(space: Space, layout: Layout, crank: Columns) -> Rows:
    return product(**lengths_of(space, layout, crank["journal_diameter"][0], crank["pin_diameter"][0]))


def _forces_but_the_seat(space: Space, layout: Layout, crank: Rows) -> ShaftForces:
    """One table for all seats, wherever the clutch is."""
    journal, pin = crank["journal_diameter"], crank["pin_diameter"]
    sizes = {"journal_diameter": journal, "pin_diameter": pin, "seat_diameter": journal}

    def build(declared: Space) -> ShaftForces:
        shafts = _every_shaft(declared, layout, sizes)
        shafts = shafts.having(_web(layout, {**sizes, **shafts}))
        rest = replace(layout, scheme=without_seat(layout.scheme))
        return ShaftForces(declared, rest, sizes, shafts, by_steel=True)

    kind = layout.scheme.name, layout.stages > 0
    return space.table(("shaft forces", kind, journal[0], pin[0]), length_inputs(layout.scheme), build)


def _forces_with_seats(
    space: Space, layout: Layout, crank: Rows, seats: Array, shafts: Rows, seat: Section
) -> tuple[Array, Array]:
    """By seat × shaft: the joint, and the forces that the seat bears. It knows no other length."""
    ends = shafts["seat_length"] + 1j * shafts["fillet_radius"]
    _, first, same = np.unique(ends, return_index=True, return_inverse=True)
    few = crossed(product(seat_diameter=seats), shafts.take(first))
    few = few.having(completed(space, layout, {**crank, **few}))
    forces = ShaftForces(space, layout, crank, few, section=seat, by_steel=True).of(np.arange(few.size))
    places = np.arange(few.size).reshape(len(seats), -1)[:, same]
    return few["seat_joint"][places], forces[:, :, places]


def shafts_of(space: Space, layout: Layout, cranks: Rows) -> list["Shafts"]:
    """Of one crank, or of several that differ only in their overhung seats. Arrays are crank × shaft."""
    crank, shafts = cranks.take(np.arange(1)), _every_shaft(space, layout, cranks)
    own: dict[str, Array] = {}
    if seat := overhung_seat(layout.scheme):
        crank, seats = crank.without("seat_diameter"), cranks["seat_diameter"]
        shafts = shafts.having(_web(layout, {**crank, **shafts}))
        joints, ends = _forces_with_seats(space, layout, crank, seats, shafts, seat)
        own = {"seat_diameter": seats[:, None], "seat_joint": joints}
    else:
        shafts = shafts.having(completed(space, layout, {**crank, **shafts}))
    shape = ShaftShape(space.press, layout.scheme, sizes := {**crank, **shafts, **own})
    fits = space.limits.may_meet(main_shaft.fit_checks(layout, shape, sizes), SHAPE_KNOWN)
    fits = np.broadcast_to(fits, (cranks.size, shafts.size))
    if seat:
        kept = np.flatnonzero((fits & (ends[0] <= ends[1]).any(axis=0)).any(axis=0))
        ends = both(ends[..., kept], _forces_but_the_seat(space, layout, crank).of(kept)[:, :, None])
    else:
        kept = np.flatnonzero(fits)
        ends = ShaftForces(space, layout, crank, shafts, by_steel=True).of(kept)[:, :, None]
    least, most = hull(*ends)
    holds = fits[:, kept] & (least <= most)
    some = holds.any(axis=0)
    shafts, holds = shafts.take(kept[some]), holds[:, some]
    if seat:
        own["seat_joint"] = joints[:, kept[some]]
    columns = shaft_figures(layout, ShaftShape(space.press, layout.scheme, {**crank, **shafts, **own}))
    columns |= {"least_force": least[:, some], "most_force": most[:, some]}
    if seat:
        columns["seat_joint"] = own["seat_joint"]
    shared = shafts.having({name: each for name, each in columns.items() if np.ndim(each) < 2}).copied()
    by_crank = {name: np.asarray(each) for name, each in columns.items() if np.ndim(each) == 2}
    masses, found = np.broadcast_to(columns["kg_main_shaft"], holds.shape), []
    for number, places in enumerate(map(np.flatnonzero, holds)):
        places = places[np.argsort(masses[number, places], kind="stable")]
        options = shared.take(places).having({name: each[number, places] for name, each in by_crank.items()})
        found.append(Shafts(crank["journal_diameter"][0], options))
    return found


class Shafts:
    """The shafts of one crank that meet the rules of fit and may be strong enough, lightest first.

    Each of the ``options`` surely fails in all steels under a tooth force that is not between its
    ``least_force`` and ``most_force``.
    """

    def __init__(self, journal: float, options: Rows) -> None:
        self._journal, self.options = journal, options

    def force(self, wheel_diameter: Array) -> Array:
        """The tooth force goes as d_0/R_к."""
        return 2 * self._journal / wheel_diameter

    @cached_property
    def _least(self) -> tuple[Array, Array, Array]:
        """The seats, the forces, and what is passed on by shortest seat × largest force.

        A last row and a last column are for a wheel that no shaft holds.
        """
        options = self.options.unread()
        seats, seat = np.unique(options["seat_length"], return_inverse=True)
        rounded = tuning.TOOTH_FORCES.ceil(np.clip(options["most_force"], *_FORCE_RANGE))
        forces, force = np.unique(np.where(rounded > _FORCE_RANGE[1], np.inf, rounded), return_inverse=True)
        tables = np.full((len(PASSED_ON), len(seats) + 1, len(forces) + 1), np.inf)
        for name, least in zip(PASSED_ON, tables, strict=True):
            np.minimum.at(least.reshape(-1), seat * least.shape[1] + force, options[name])
        tables = np.minimum.accumulate(np.minimum.accumulate(tables[:, ::-1, ::-1], axis=1), axis=2)
        return seats, forces, tables[:, ::-1, ::-1]

    @cached_property
    def _least_of_all(self) -> dict[str, Real]:
        options = self.options.unread()
        return {name: options[name].min() for name in PASSED_ON}

    def least(self, wheel_diameter: Array | None = None, seat_length: Real = 0.0) -> dict[str, Real]:
        """The least of each quantity passed on, with any wheel or with a given one."""
        if wheel_diameter is None:
            return self._least_of_all
        seats, forces, tables = self._least
        least = tables[
            :, seats.searchsorted(seat_length - ROUNDING), forces.searchsorted(self.force(wheel_diameter))
        ]
        return dict(zip(PASSED_ON, least, strict=True))
