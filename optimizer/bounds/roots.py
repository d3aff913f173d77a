"""The cranks at the top of a tree, and the shafts that each of them can have.

    each quantity that a shaft passes on ≥ its least over the crank's shafts

The least values may come from different shafts. Less of each never asks more of the later parts.
"""

from collections.abc import Callable, Hashable, Iterator
from functools import partial
from typing import TypeVar

import numpy as np

from crankpress.model.basics.units import Array
from crankpress.model.parts import gears
from crankpress.model.parts.teeth import Pair
from crankpress.model.press.layout import Layout
from crankpress.optimizer.bounds.cranks import CRANK_VARIABLES, cranks
from crankpress.optimizer.bounds.main_shaft import (
    PASSED_ON,
    Shafts,
    length_inputs,
    may_hold,
    shaft_inputs,
    shafts_of,
)
from crankpress.optimizer.bounds.sampled_shafts import with_sampled_shafts
from crankpress.optimizer.bounds.shaft_forces import overhung_seat
from crankpress.optimizer.space.rows import Rows, groups, spread
from crankpress.optimizer.space.space import Space

T = TypeVar("T")


class Roots:
    """One scheme's cranks. Every row below them names its own in the column ``crank``."""

    def __init__(self, space: Space, layout: Layout) -> None:
        self._space, self._layout = space, layout
        if not (rows := _sampled_cranks(space, layout)).size:
            rows = Rows(0)
        added = {"crank": np.arange(rows.size), "most_work_j": rows.get("work_j", 0.0)}
        self.rows = rows.having(added | {"engagement_j": 0.0, "bound": 0.0})

    @property
    def easiest(self) -> Rows:
        """A crank that asks no more of its drive than any real one."""
        least = {name: self.rows[name].min() for name in self.rows}
        unknown = dict.fromkeys(CRANK_VARIABLES, 0.0)
        return Rows(1).having(least | unknown | {"most_work_j": self.rows["work_j"].max()})

    def _table(self, key: tuple[Hashable, ...], build: Callable[[Space], T]) -> T:
        return self._space.table(key, length_inputs(self._layout.scheme), build)

    def _is_too_thin(self, number: int) -> bool:
        """The cranks of a journal that look too thin at the same section are tried there together."""
        rows, layout = self.rows, self._layout
        if (thin := rows["thin_section"][number]) < 0:
            return False
        journal, section = rows["journal_diameter"][number], layout.scheme.sections[thin]
        like = np.flatnonzero((rows["journal_diameter"] == journal) & (rows["thin_section"] == thin))
        # No other section depends on an overhung seat's diameter.
        told_by = rows["pin_diameter"] if overhung_seat(layout.scheme) else rows["crank"]
        apart, first = np.unique(told_by[like], return_index=True)
        tried = rows.take(like[first])
        kind = _kind(layout) if section.kind == "seat" else (layout.scheme.name, layout.stages > 0)
        build = partial(may_hold, layout=layout, journal=journal, cranks=tried, section=section)
        holds = self._table(("thin cranks", kind, thin, _sizes(tried)), build)
        return not holds[apart.searchsorted(told_by[number])]

    def _shafts(self, number: int) -> Shafts:
        """The cranks that differ only in an overhung seat are worked out together."""
        rows, like = self.rows, np.array([number])
        if overhung_seat(self._layout.scheme):
            journals, pins = rows["journal_diameter"], rows["pin_diameter"]
            like = np.flatnonzero((journals == journals[number]) & (pins == pins[number]))
        tried = rows.take(like).without(*PASSED_ON)
        build = partial(shafts_of, layout=self._layout, cranks=tried)
        return self._table(("shafts", _kind(self._layout), _sizes(tried)), build)[like.searchsorted(number)]

    def has_shafts(self) -> bool:
        """Whether any crank has one that may be strong enough."""
        likeliest = np.argsort(self.rows["weakness"], kind="stable").tolist() if self.rows.size else []
        return any(not self._is_too_thin(each) and self._shafts(each).options.size for each in likeliest)

    def _by_crank(self, rows: Rows) -> Iterator[tuple[Array, Shafts]]:
        """The rows of each crank that has shafts."""
        for group in groups(rows["crank"]):
            number = int(rows["crank"][group[0]])
            if not self._is_too_thin(number) and (shafts := self._shafts(number)).options.size:
                yield group, shafts

    def with_least_shaft(self, rows: Rows, pair: Pair | None) -> Rows:
        """The rows with the least that a strong shaft passes on, under the slow ``pair`` if that is known."""
        least = {name: np.full(rows.size, np.inf) for name in PASSED_ON}
        by_wheel = (pair.wheel_diameter, gears.least_seat(self._layout, pair)) if pair else ()
        for group, shafts in self._by_crank(rows):
            wheel = [np.take(column, group) for column in by_wheel]
            for name, value in shafts.least(*wheel).items():
                least[name][group] = value
        return rows.having(least)

    def shafts(
        self, rows: Rows, pair: Pair | None, budget_kg: Array, ranks: slice = slice(None)
    ) -> tuple[Array, Rows]:
        """The shafts that may be strong enough and fit a row's budget, each with the number of that row.

        Of each row's, lightest first, only some ``ranks`` may be wanted.
        """
        owners, found = [np.zeros(0, np.intp)], []
        for group, shafts in self._by_crank(rows):
            fits = shafts.options["kg_main_shaft"] < budget_kg[group, None]
            if pair:
                force = shafts.force(np.take(pair.wheel_diameter, group))[:, None]
                fits &= (force >= shafts.options["least_force"]) & (force <= shafts.options["most_force"])
            fits &= shafts.options["seat_length"] >= rows["seat_length"][group, None]
            fits &= shafts.options["kg_main_shaft"] >= rows["kg_main_shaft"][group, None]
            owner, option = np.nonzero(fits)
            if ranks != slice(None):
                rank = spread(fits.sum(axis=1))[1]
                wanted = (rank >= ranks.start) & (rank < ranks.stop)
                owner, option = owner[wanted], option[wanted]
            owners.append(group[owner])
            found.append(shafts.options.without("least_force", "most_force").take(option))
        return np.concatenate(owners), Rows.joined(found)


def _sampled_cranks(space: Space, layout: Layout) -> Rows:
    """The cells of a search differ in their journals alone, and share one table."""

    def build(own: Space) -> Rows:
        rows = cranks(own, layout.scheme)
        return with_sampled_shafts(own, layout, rows).copied() if rows.size else rows

    if space.focus.keys() - {"journal_diameter"}:
        return build(space)
    rows = space.whole.table(("sampled cranks", _kind(layout)), shaft_inputs(layout.scheme.dimensions), build)
    return rows.where(np.isin(rows["journal_diameter"], space.journals(layout.scheme))) if rows.size else rows


def _sizes(cranks: Rows) -> tuple[bytes, ...]:
    return tuple(cranks[name].tobytes() for name in CRANK_VARIABLES if name in cranks)


def _kind(layout: Layout) -> tuple[str, bool, bool]:
    """What of a layout its main shaft depends on. A clutch on it has a hub of its own, and so a joint."""
    return layout.scheme.name, layout.stages > 0, layout.clutch_shaft == 0


def roots_of(space: Space, layout: Layout) -> Roots:
    return space.table(
        ("roots", _kind(layout)), shaft_inputs(layout.scheme.dimensions), partial(Roots, layout=layout)
    )
