"""The main shafts of one crank: their lengths, their masses, and which of them can be strong enough."""

from functools import cached_property

import numpy as np

from crankpress.model import chain, main_shaft
from crankpress.model.checks import worst_utilisation
from crankpress.model.errors import PressError
from crankpress.model.evaluation import duty_of
from crankpress.model.layout import Layout
from crankpress.model.shaft_loads import ShaftLoads
from crankpress.model.shaft_shape import ShaftShape
from crankpress.model.units import Array
from crankpress.optimizer.space import Space
from crankpress.optimizer.tree.cranks import CRANK_VARIABLES
from crankpress.optimizer.tree.rows import Rows, crossed, product

_MOST_SHAFTS = 50_000
# The tooth force goes as d_0/R_к. Shafts are tried at the probes, and judged in the cells.
_PROBES = np.array([0.0, 0.15, 0.3, 0.5])
_CELL_EDGES = np.append(np.linspace(0.0, 0.5, 51), np.inf)
_ROUNDING = 1e-9
_GLANCE_SHAFTS = 24
_USUAL_WHEEL_RADIUS = 5.0  # in d_0
# What the later levels need of a shaft. Less of each never asks more of them.
PASSED_ON = ("kg_main_shaft", "shaft_inertia", "frame_width", "plane_1", "seat_length")


def steels_pass(space: Space, loads: ShaftLoads) -> Array:
    """Whether the bearings hold, and the shaft does in some steel."""
    press = space.press
    duty, strong = duty_of(press, None), np.False_
    bearings_hold = press.accepts(main_shaft.pressure_checks(duty, loads))
    # The stronger steels come last, and the first that is tried settles most batches.
    for steel in space.values("shaft_steel")[::-1]:
        if np.all(strong | ~bearings_hold):
            break
        strong = strong | press.accepts(main_shaft.strength(duty, loads, steel).checks)
    return strong & bearings_hold


def shaft_options(space: Space, layout: Layout, crank: Rows) -> Rows:
    """The shafts of a crank that meet the rules of fit, lightest first."""
    scheme, journal, pin = layout.scheme, crank["journal_diameter"][0], crank["pin_diameter"][0]
    lengths = [name for name in scheme.dimensions if name not in CRANK_VARIABLES]
    values = {name: space.dimension(scheme, name, journal, pin) for name in lengths}
    # A larger fillet is never weaker, and weighs nothing.
    values["fillet_radius"] = values["fillet_radius"][-1:]
    if np.prod([len(each) for each in values.values()], dtype=float) > _MOST_SHAFTS:
        widest = max(values, key=lambda name: len(values[name]))
        raise PressError(widest, "the ranges of the main shaft's lengths are too wide to search; narrow them")
    own = product(**values)
    rows = crossed(crank, own)
    shape = ShaftShape(space.press, scheme, rows)
    part = main_shaft.weigh_shaft(layout, shape)
    weighed = {"kg_main_shaft": part.mass_kg, "shaft_inertia": part.figures["inertia_kgm2"]}
    own = own.having(weighed | chain.from_shaft(shape))
    own = own.where(space.press.accepts(main_shaft.fit_checks(layout, shape, rows["design_torque"])))
    return own.take(np.argsort(own["kg_main_shaft"], kind="stable")).copied()


class Shafts:
    """The shafts of one crank.

    Each check's utilisation is convex in the tooth force, as a norm of loads that are linear in it.
    A line through two probes therefore bounds it from below everywhere but between them.
    """

    def __init__(self, space: Space, layout: Layout, crank: Rows) -> None:
        self.space, self.layout, self.crank = space, layout, crank
        self.options = shaft_options(space, layout, crank)
        self._by_steel: dict[int, Array] = {}

    def cell(self, wheel_diameter: Array) -> Array:
        force = 2 * self.crank["journal_diameter"][0] / wheel_diameter
        return np.searchsorted(_CELL_EDGES, force, side="right") - 1

    @cached_property
    def _loads(self) -> ShaftLoads:
        """The loads of every shaft at every probe."""
        probes = _PROBES if self.layout.stages else _PROBES[:1]
        rows = crossed(Rows.of({"force": probes}), crossed(self.crank, self.options))
        radius = rows["journal_diameter"] / rows["force"] if self.layout.stages else None
        shape = ShaftShape(self.space.press, self.layout.scheme, rows)
        return ShaftLoads(self.layout, shape, duty_of(self.space.press, None).motion, radius)

    def may_pass(self, steels: Array) -> Array:
        """Cells × shafts: False where the shaft surely fails in all of the steels."""
        cells = len(_CELL_EDGES) - 1
        possible = np.zeros((cells, self.options.size), dtype=bool)
        if not self.options.size or self._shifted:
            return ~possible
        press = self.space.press
        duty = duty_of(press, None)
        if new := [steel for steel in steels.tolist() if steel not in self._by_steel]:
            loads, ease = self._loads, press.ease("main_shaft")
            bearings = worst_utilisation(main_shaft.pressure_checks(duty, loads))
            for steel in new:
                used = np.maximum(bearings, worst_utilisation(main_shaft.strength(duty, loads, steel).checks))
                self._by_steel[steel] = _below(used.reshape(-1, self.options.size), ease + _ROUNDING)
            del self._loads
        for steel in steels.tolist():
            possible |= self._by_steel[steel]
        return possible

    @property
    def _shifted(self) -> bool:
        """Profile shifts turn the tooth force, which the probes do not cover."""
        names = ("pinion_shift_1", "wheel_shift_1")
        return self.layout.stages > 0 and any(name in self.space.narrowing for name in names)


def _below(utilisation: Array, limit: float) -> Array:
    """Cells × shafts: where the lower bound of a convex utilisation (probes × shafts) reaches the limit."""
    if len(utilisation) == 1:
        return utilisation <= limit
    low, high = _CELL_EDGES[:-1, None], _CELL_EDGES[1:, None]
    possible = np.isfinite(utilisation[:1])
    for left, (start, end) in enumerate(zip(_PROBES[:-1], _PROBES[1:], strict=True)):
        slope = (utilisation[left + 1] - utilisation[left]) / (end - start)
        least = utilisation[left] + slope * (np.where(slope >= 0, low, high) - start)
        between = (high > start + _ROUNDING) & (low < end - _ROUNDING)
        possible = possible & (between | ~(least > limit))
    return possible


class StrongShafts:
    """The shafts of one crank that may pass in the steels allowed, and the least that they pass on."""

    def __init__(self, shafts: Shafts, steels: Array) -> None:
        self.options, self.cell = shafts.options, shafts.cell
        self.possible = shafts.may_pass(steels)
        self._seats = np.unique(self.options["seat_length"])
        self._least = {name: self._least_by_cell_and_seat(name) for name in PASSED_ON}

    def _least_by_cell_and_seat(self, name: str) -> Array:
        values = np.where(self.possible, self.options[name], np.inf)
        least = np.full((len(values), len(self._seats) + 1), np.inf)
        for index, seat in reversed(list(enumerate(self._seats))):
            own = values[:, self.options["seat_length"] == seat].min(axis=1)
            least[:, index] = np.minimum(own, least[:, index + 1])
        return least

    def least(self, wheel_diameter: Array = None, face_width: Array = None) -> dict[str, Array]:
        """The least of each quantity passed on, with any wheel or with a given one."""
        if wheel_diameter is None:
            return {name: least.min() for name, least in self._least.items()}
        at = self.cell(wheel_diameter), np.searchsorted(self._seats, face_width - _ROUNDING)
        return {name: least[at] for name, least in self._least.items()}


def glance(space: Space, layout: Layout, cranks: Rows, options: list[Rows]) -> Array:
    """Each crank's least utilisation among a few of its shafts. A hint of where to begin, and no bound."""
    samples = []
    for own in options:
        short = np.flatnonzero(own["seat_length"] == own["seat_length"][0])
        samples.append(own.take(short[np.linspace(0, len(short) - 1, _GLANCE_SHAFTS).astype(np.intp)]))
    rows = cranks.take(np.repeat(np.arange(cranks.size), _GLANCE_SHAFTS)).beside(Rows.joined(samples))
    duty = duty_of(space.press, None)
    radius = _USUAL_WHEEL_RADIUS * rows["journal_diameter"] if layout.stages else None
    loads = ShaftLoads(layout, ShaftShape(space.press, layout.scheme, rows), duty.motion, radius)
    strength = [main_shaft.strength(duty, loads, steel).checks for steel in space.values("shaft_steel")]
    used = np.min([worst_utilisation(checks) for checks in strength], axis=0)
    used = np.maximum(used, worst_utilisation(main_shaft.pressure_checks(duty, loads)))
    return used.reshape(cranks.size, -1).min(axis=1)
