"""The clutch and brake of a partial design.

    m(unit) ≥ m(least unit that passes under the torque, inertia and shaft known so far)

Later choices only add inertia and thicken the shaft, and no check that declares ``LEAST_CLUTCH_LOAD`` eases
with those. The unit's mass and inertia grow with its radius.

Of a maker's table every row is tried: a heavier unit may have less inertia, or be smaller.
"""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from crankpress.model.basics.units import Array, Real
from crankpress.model.parts import energy
from crankpress.model.parts.bought_unit import BoughtUnit
from crankpress.model.parts.clutch_sizing import UnitSizing
from crankpress.model.parts.clutch_unit import ClutchLoad, Unit
from crankpress.model.parts.countershaft_shape import driven_j, shaft_body
from crankpress.model.press.layout import Layout
from crankpress.model.state import Columns
from crankpress.optimizer.bounds import tuning
from crankpress.optimizer.bounds.assumptions import LEAST_CLUTCH_LOAD, LEAST_STARTED
from crankpress.optimizer.bounds.memo import Memo, packed, unpacked
from crankpress.optimizer.space.rows import Rows, pieces, product
from crankpress.optimizer.space.space import Space
from crankpress.optimizer.space.tables import Inputs

_DESIGNED, _BOUGHT = ("clutch_faces", "brake_unit"), ("clutch_unit",)
CLUTCH_CHOICES = (*_DESIGNED, *_BOUGHT)
CLUTCH_INPUTS = Inputs(variables=CLUTCH_CHOICES, parts=("clutch", "brake"), limits=("underrun",))
# Of the cells of a rounded load: torque, ratio, the ratio's span, the shaft's diameter in mm, J·ω² and work.
_BITS = (13, 11, 5, 12, 12, 10)
_LEAST = ("kg_clutch", "with_shaft_kg", "engagement_j", "clutch_length", "clutch_outside")
_THICKEST, _INSIDE = 4000, 1e-8


def _least_unit(
    space: Space, layout: Layout, load: ClutchLoad, known: Columns, steps: float
) -> tuple[Unit, Array]:
    """The unit, and where one may pass. It grows from any radii that are ``known`` for an easier load."""
    limits = space.limits
    if space.press.spec.clutches:
        unit = BoughtUnit(layout, load)
        return unit, limits.may_meet(unit.checks, LEAST_CLUTCH_LOAD)
    used = partial(limits.used, needed=LEAST_CLUTCH_LOAD)
    start = (known["clutch_radius"], known["brake_radius"]) if "clutch_radius" in known else None
    return UnitSizing(layout, load, space.sizes, used=used, allowed=limits.of).least(start, steps)


def _passed_on(unit: Unit, holds: Array) -> dict[str, Real]:
    return unit.passed_on() | {"kg_clutch": np.where(holds, unit.mass_kg, np.inf)}


def _sized(space: Space, layout: Layout, rows: Rows) -> dict[str, Real]:
    unit, _ = _least_unit(space, layout, ClutchLoad.of(layout, rows), rows, np.inf)
    return _passed_on(unit, space.limits.may_meet(unit.checks, LEAST_STARTED))


def choices(space: Space) -> Rows:
    """Every number of faces with every kind of brake, or every unit of a maker's table."""
    names = _BOUGHT if space.press.spec.clutches else _DESIGNED
    return product(**{name: space.values(name) for name in names})


def with_clutch(space: Space, layout: Layout, rows: Rows) -> Rows:
    """The rows with the least unit for their ``CLUTCH_CHOICES``; its mass is infinite where none will do.

    Their torque and ratio are final. Only the inertia and the idle speed can still grow.
    """
    return rows.having(_sized(space, layout, rows))


def with_clutch_at_about_its_speed(space: Space, layout: Layout, rows: Rows) -> Rows:
    """As ``with_clutch``, for the many drives of one ``parent``. Their idle speeds are rounded down."""
    cell = tuning.IDLE_SPEEDS.cell(rows["overspeed"])
    # A wider flywheel may ask for a thicker shaft, and that for a larger clutch.
    diameter = np.fmin(rows.get(f"countershaft_diameter_{layout.clutch_shaft}", 0.0), _THICKEST)
    _, first, same = np.unique(
        packed((rows["parent"], 24), (cell - cell.min(), 12), (np.rint(diameter * 1000).astype(np.intp), 24)),
        return_index=True,
        return_inverse=True,
    )
    few = rows.take(first).having({"overspeed": tuning.IDLE_SPEEDS.low(cell[first])})
    return rows.beside(Rows(len(first)).having(_sized(space, layout, few)).take(same))


def least_engagement_j(layout: Layout, rows: Rows, stage: int) -> Real:
    """A_e of the shafts and gears up to a stage, before the clutch is known."""
    return driven_j(layout, rows, stage) if energy.counts_driven_parts(layout.press) else 0.0


def least_clutch(space: Space, layout: Layout, load: ClutchLoad) -> tuple[Array, Array]:
    """The least mass and the least A_e of any choice."""
    kg, engagement = np.min([_least(sized) for sized in _of_every_choice(space, layout, load)], axis=0)
    return kg, engagement


def _of_every_choice(space: Space, layout: Layout, load: ClutchLoad) -> Iterator[dict[str, Real]]:
    """The units as choices × loads. A maker's table comes in several pieces."""
    if space.press.spec.clutches:
        rows = space.values("clutch_unit")[:, None]
        loads = [load._replace(bought_row=some) for some in pieces(rows, tuning.BOUGHT_UNITS)]
    else:
        every = choices(space)
        loads = [load._replace(faces=every["clutch_faces"][:, None], brake_unit=every["brake_unit"][:, None])]
    return (_passed_on(*_least_unit(space, layout, each, {}, tuning.CLUTCH_STEPS)) for each in loads)


def _least(sized: dict[str, Real], names: Sequence[str] = ("kg_clutch", "engagement_j")) -> list[Array]:
    """Of the choices that pass."""
    passes = np.isfinite(sized["kg_clutch"])
    return [np.where(passes, sized[name], np.inf).min(axis=0, initial=np.inf) for name in names]


class LeastClutches:
    """``least_clutch`` for loads that are rounded, so that the many pairs of a stage share their answers.

    ``with_shaft_kg`` also counts what the unit makes a countershaft longer than its hub would.
    """

    def __init__(self, space: Space, layout: Layout) -> None:
        self._space, self._layout, self._memo = space, layout, Memo(len(_LEAST))

    def of(self, load: ClutchLoad) -> dict[str, Array]:
        """Each of ``_LEAST`` at its least, whichever choice has that."""
        slowest, driven = (
            tuning.CLUTCH_RATIOS.cell(load.ratio),
            tuning.DRIVEN_ENERGIES.cell(1 + load.driven_j),
        )
        cells = (
            tuning.CLUTCH_TORQUES.cell(load.torque),
            slowest,
            -tuning.CLUTCH_RATIOS.cell(1 / load.top_ratio) - slowest,
            np.fmin(load.shaft_diameter, _THICKEST).astype(np.intp),
            driven,
            tuning.CLUTCH_WORKS.cell(load.work_j),
        )
        found = self._memo.of(packed(*zip(cells, _BITS, strict=True)), self._found)
        least = dict(zip(_LEAST, found.T, strict=True))
        if energy.counts_driven_parts(self._space.press):
            rounded_off = np.fmax(load.driven_j + 1 - tuning.DRIVEN_ENERGIES.low(driven), 0)
            least["engagement_j"] = least["engagement_j"] + rounded_off
        return least

    def _found(self, keys: Array) -> Array:
        torque, slowest, span, diameter, driven, work = unpacked(keys, *_BITS)
        load = ClutchLoad(
            faces=np.nan,
            brake_unit=np.nan,
            ratio=tuning.CLUTCH_RATIOS.low(slowest),
            top_ratio=tuning.CLUTCH_RATIOS.high(slowest + span - 1) * (1 + _INSIDE),
            shaft_diameter=diameter.astype(float),
            torque=tuning.CLUTCH_TORQUES.low(torque),
            work_j=tuning.CLUTCH_WORKS.high(work),
            driven_j=np.maximum(tuning.DRIVEN_ENERGIES.low(driven) - 1, 0),
        )
        found = []
        for sized in _of_every_choice(self._space, self._layout, load):
            hub = self._space.press.settings.hub_length * diameter
            longer = np.fmax(sized["clutch_length"] - hub, 0) * (self._layout.clutch_shaft > 0)
            shaft = shaft_body(self._layout, self._layout.clutch_shaft, diameter, 0.0, longer)
            sized["with_shaft_kg"] = sized["kg_clutch"] + shaft.mass_kg
            found.append(_least(sized, _LEAST))
        return np.min(found, axis=0).T


def least_clutches_of(space: Space, layout: Layout) -> LeastClutches:
    key = "least clutches", layout.clutch_shaft, layout.copies(layout.clutch_shaft)
    return space.table(key, CLUTCH_INPUTS, partial(LeastClutches, layout=layout))
