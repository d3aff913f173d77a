"""The designs of one layout as rows of small integers: each variable's place in its list of values.

This is the one encoding for searches that change whole designs: a front's, and that for the nearest miss.
"""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from crankpress.model import designs
from crankpress.model.assembly import VARIABLES
from crankpress.model.basics.units import Array
from crankpress.model.evaluation import Evaluation, evaluate, screen
from crankpress.model.press.layout import Layout
from crankpress.model.press.variables import MOST_STAGES, of_stages
from crankpress.optimizer.space.space import BY_RULE, Space

# A motor's power and speed go together, so they share this one place.
MOTOR = "motor"
_OF_MOTOR = ("motor_power", "motor_speed")
_CRANK = ("journal_diameter", "pin_diameter")
_FREE_SIZES = (
    "clutch_radius",
    "flywheel_bore",
    "seat_joint",
    *of_stages(["countershaft_joint"], MOST_STAGES),
)
_PLACE = np.int16


class Lattice:
    """The same designs as the search for the lightest has. A shaft's lengths depend on its crank, so each
    crank has a box of its own: the first and the last place of every variable.

    With ``free_sizes`` the clutch and the flywheel's rim may be larger than the model's rule makes them,
    and a hub may have another joint.
    """

    def __init__(self, space: Space, layout: Layout, free_sizes: bool = False) -> None:
        self.space, self.layout = space, layout
        shafts = list(_shafts(space, layout))
        self.values = {
            name: np.unique(np.concatenate([np.zeros(0), *(shaft[name] for shaft in shafts)]))
            for name in layout.scheme.dimensions
        }
        apart = {*designs.LAYOUT_VARIABLES, *self.values, *_OF_MOTOR, *BY_RULE}
        apart -= {*_FREE_SIZES} if free_sizes else set()
        for name in VARIABLES:
            unshifted = VARIABLES[name].optional and not space.is_changed(name)
            if designs.applies(layout, name) and name not in apart and not unshifted:
                self.values[name] = space.values(name)
        motors = np.column_stack(space.motors())
        self._motors = dict(zip(_OF_MOTOR, np.unique(motors, axis=0).T, strict=True))
        self.values[MOTOR] = np.arange(len(self._motors["motor_power"]))
        self.column = {name: index for index, name in enumerate(self.values)}

        def ends(end: int) -> Array:
            places = [
                [np.searchsorted(sizes, shaft.get(name, sizes)[end]) for name, sizes in self.values.items()]
                for shaft in shafts
                if all(map(len, self.values.values()))
            ]
            return np.array(places, dtype=_PLACE).reshape(-1, len(self.values))

        self._first, self._last = ends(0), ends(-1)
        self._cranks = self._first[:, [self.column[name] for name in _CRANK]]
        # A box may hold sizes that only other cranks have, such as their own step to the seat.
        self._own_places = {
            self.column[name]: np.array([self._nearest_own(name, shaft[name]) for shaft in shafts])
            for name in layout.scheme.dimensions
        }

    def _nearest_own(self, name: str, own: Array) -> Array:
        """For each place of a dimension, the place of the nearest size that one crank has."""
        sizes = self.values[name]
        return np.searchsorted(sizes, own[np.abs(sizes[:, None] - own).argmin(axis=1)])

    @property
    def free(self) -> list[str]:
        """The variables that leave a choice."""
        return [name for name, sizes in self.values.items() if len(sizes) > 1]

    def ends(self, places: Array, name: str) -> tuple[Array, Array]:
        """The first and the last place that a variable can have in each design, given its crank."""
        column, found = self.column[name], []
        for end in (0, len(self.values[name]) - 1):
            moved = places.copy()
            moved[:, column] = end
            found.append(self.confined(moved)[:, column])
        return found[0], found[1]

    @property
    def count(self) -> int:
        """There are at most so many designs."""
        return sum(math.prod(shape) for shape in (self._last - self._first + 1).tolist())

    def every(self, batch: int) -> Iterator[Array]:
        """All designs, some at a time. Only for a ``count`` that can be gone through."""
        shapes = (self._last - self._first + 1).astype(np.intp)
        starts = np.append(0, np.cumsum(shapes.prod(axis=1)))
        for start in range(0, starts[-1], batch):
            number = np.arange(start, min(start + batch, starts[-1]))
            box = np.searchsorted(starts, number, side="right") - 1
            places, rest = self._first[box], number - starts[box]
            for column in range(len(self.values)):
                rest, offset = np.divmod(rest, shapes[box, column])
                places[:, column] += offset.astype(_PLACE)
            if len(places := places[(self.confined(places) == places).all(axis=1)]):
                yield places

    def confined(self, places: Array) -> Array:
        """Any integers, moved to the nearest design of the space."""
        journal, pin = (places[:, self.column[name]].astype(np.intp) for name in _CRANK)
        journals, pins = self._cranks.T.astype(np.intp)
        journal = np.clip(journal, journals[0], journals[-1])
        first, last = np.searchsorted(journals, journal), np.searchsorted(journals, journal, side="right") - 1
        box = np.minimum(first + np.maximum(pin - pins[first], 0), last)
        places = np.clip(places, self._first[box], self._last[box]).astype(_PLACE)
        for column, own in self._own_places.items():
            places[:, column] = own[box, places[:, column]]
        return places

    def nearest(self, name: str, wanted: Array) -> Array:
        """The places of a variable's values that are nearest to some others."""
        sizes = self.values[name]
        return np.searchsorted((sizes[1:] + sizes[:-1]) / 2, wanted)

    def variables(self, places: Array) -> dict[str, Array]:
        """The designs as the model takes them. A place beyond the list stands for its end."""
        columns = {
            name: sizes.take(places[:, self.column[name]], mode="clip") for name, sizes in self.values.items()
        }
        motor = columns.pop(MOTOR)
        return columns | {name: sizes[motor] for name, sizes in self._motors.items()}

    def places(self, design: Mapping[str, Any]) -> Array:
        """One design as a row."""
        known = designs.encode(self.layout, design)
        away = sum(np.abs(sizes - design[name]) for name, sizes in self._motors.items())
        known[MOTOR] = np.argmin(away, keepdims=True)
        row = [self.nearest(name, known.get(name, np.zeros(1))) for name in self.values]
        return self.confined(np.column_stack(row))

    def batch(self, places: Array) -> dict[str, Any]:
        """The designs with their layout, for ``evaluate``."""
        return self.variables(places) | designs.layout_variables(self.layout)

    def evaluate(self, places: Array, step_deg: float | None) -> Evaluation:
        """With no step it is only the model's first look."""
        batch, press, sizes = self.batch(places), self.space.press, self.space.sizes
        if "flywheel_bore" in batch:
            # No rim is thinner than the rule's, which is the thinnest that passes.
            bore = batch.pop("flywheel_bore")
            by_rule = screen(press, batch, parts=["flywheel"], sizes=sizes).variables
            batch["flywheel_bore"] = np.minimum(bore, by_rule["flywheel_bore"])
        if step_deg is None:
            return screen(press, batch, sizes=sizes)
        return evaluate(press, batch, step_deg=step_deg, sizes=sizes)


def _shafts(space: Space, layout: Layout) -> Iterator[dict[str, Array]]:
    """For each crank, the sizes of the main shaft's dimensions."""
    scheme = layout.scheme
    others = [name for name in scheme.dimensions if name not in _CRANK]
    for journal in space.journals(scheme):
        for pin in space.pins(scheme, journal):
            sizes = {name: space.dimension(scheme, name, journal, pin) for name in others}
            if all(map(len, sizes.values())):
                yield sizes | {"journal_diameter": np.array([journal]), "pin_diameter": np.array([pin])}
