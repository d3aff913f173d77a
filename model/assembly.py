"""The drive as a list of components. Their variables, and the order in which they are computed, follow.

A part that the designs do not describe is named, not guessed.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from crankpress.model.basics import table
from crankpress.model.basics.checks import Declaration, Part
from crankpress.model.basics.messages import Message
from crankpress.model.basics.units import Array
from crankpress.model.component import Component, Supply
from crankpress.model.parts import (
    arrangement,
    belts,
    clutch,
    countershaft,
    drive,
    flywheel,
    free_wheel,
    gears,
    main_shaft,
    motor,
    operation_fit,
)
from crankpress.model.press.duty import Duty
from crankpress.model.press.layout import Layout
from crankpress.model.press.variables import MOST_STAGES, kind_of
from crankpress.model.state import Columns, State, UndeclaredName

# In the order in which results list them.
COMPONENTS: tuple[type[Component], ...] = (
    main_shaft.MainShaft,
    drive.Drive,
    gears.GearStage,
    countershaft.Countershaft,
    clutch.Clutch,
    clutch.Brake,
    clutch.BoughtClutch,
    clutch.BoughtBrake,
    motor.Motor,
    belts.Belts,
    flywheel.Flywheel,
    free_wheel.FreeWheel,
    operation_fit.OperationFit,
)


def _with_stages(stages: int) -> Iterator[tuple[type[Component], int]]:
    for per_stage, run in groupby(COMPONENTS, lambda kind: kind.per_stage):
        kinds = list(run)
        yield from ((kind, stage) for stage in (range(1, stages + 1) if per_stage else [0]) for kind in kinds)


VARIABLES = {
    (own := variable.of_stage(stage)).name: own
    for kind, stage in _with_stages(MOST_STAGES)
    for variable in (*kind.variables, *kind.sized)
}
SIZED_BY_MODEL = [
    variable.of_stage(stage).name for kind, stage in _with_stages(MOST_STAGES) for variable in kind.sized
]
_QUANTITIES = {row["name"] for row in table.rows("quantities")}


class Assembled(NamedTuple):
    """``variables`` are the given ones and those that were filled in; ``state`` has the quantities too."""

    variables: dict[str, Array]
    state: State
    parts: dict[str, Part]
    omissions: dict[str, Message]


class _Supplied:
    """The ``columns`` of one batch, each computed when it is first wanted."""

    def __init__(
        self,
        givers: Mapping[str, Supply],
        sources: Mapping[Supply, set[str]],
        given: Columns,
        duty: Duty,
        sizes: Columns,
    ) -> None:
        self._givers, self._sources, self._given = givers, sources, given
        self._duty, self._sizes = duty, sizes
        self.columns = dict(given)
        self.missing: dict[str, list[str]] = {}

    def lacking(self, names: Sequence[str]) -> list[str]:
        """Compute what can be of some names, and give the variables that the rest wait for."""
        for name in names:
            if name not in self.missing:
                lacks = self._provide(name)
                self.missing[name] = [] if name in self._given else lacks
        return list(dict.fromkeys(each for name in names for each in self.missing[name]))

    def _provide(self, name: str) -> list[str]:
        if (supply := self._givers.get(name)) is None:
            return [name]
        self.lacking(supply.uses)
        if not (lacks := self.lacking(supply.needs)) and not self.columns.keys() >= {*supply.gives}:
            computed = supply.compute(State(self.columns, self._sources[supply], self._duty, self._sizes))
            self.columns.update(
                {each: np.asarray(computed[each]) for each in supply.gives if each not in self._given}
            )
        return [name] if supply.stand_in else lacks


class Assembly:
    """The components of one layout. Raises ``UndeclaredName`` if one needs what none has or gives."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        parts = [kind(layout, stage) for kind, stage in _with_stages(layout.stages)]
        self.components = {part.key: part for part in parts if part.is_fitted()}
        self.owners = {name: key for key, part in self.components.items() for name in part.variable_names()}
        supplies = [supply for part in self.components.values() for supply in part.supplies()]
        self._givers = {name: supply for supply in supplies for name in supply.gives}
        if unknown := {kind_of(name) for name in self._givers.keys() - VARIABLES.keys()} - _QUANTITIES:
            raise UndeclaredName(f"{min(unknown)} has no unit and description in tables/quantities.csv")
        self._sources: dict[Supply, set[str]] = {}
        # All that each part can read.
        self.inputs = {
            key: self._with_sources([*part.variable_names(), *part.needs(), *part.uses()])
            for key, part in self.components.items()
        }

    def _with_sources(self, names: Iterable[str]) -> set[str]:
        found = set(names)
        if unknown := found - self.owners.keys() - self._givers.keys():
            raise UndeclaredName(min(unknown))
        for supply in {self._givers[name] for name in found & self._givers.keys()}:
            if supply not in self._sources:
                self._sources[supply] = {*supply.gives, *self._with_sources([*supply.needs, *supply.uses])}
            found |= self._sources[supply]
        return found

    def declaration(self, key: str) -> Declaration:
        """What may be assumed of a part, and of any check of its own that declares nothing."""
        return self.components[key].declares or Declaration(reads=tuple(map(kind_of, self.inputs[key])))

    def assemble(
        self, given: Columns, duty: Duty, sizes: Columns, only: Collection[str] | None = None
    ) -> Assembled:
        """Assess every part that is described. What is ``given`` is never replaced.

        With ``only``, the parts named are assessed each by itself, and not checked against each other.
        """
        supplied = _Supplied(self._givers, self._sources, given, duty, sizes)
        columns, lacking = supplied.columns, supplied.lacking
        parts, unchecked = {}, {}
        for key, component in self.components.items():
            if only is None or key in only:
                lacking([*component.uses(), *component.variable_names()])
                if lacks := lacking(component.needs()):
                    unchecked[key] = Message("unchecked.needs", variables=lacks)
                else:
                    parts[key] = component.assess(State(columns, self.inputs[key], duty, sizes))
                    unchecked |= parts[key].unchecked
        variables = {name: columns[name] for name in self.owners if supplied.missing.get(name) == []}
        state = State(columns, {*self.owners, *self._givers}, duty, sizes)
        if only is None:
            arrangement.arrange(self.layout, state, parts, max(map(np.size, given.values()), default=1))
        return Assembled(variables, state, parts, unchecked)


assembly_of = lru_cache(maxsize=64)(Assembly)
