"""Lists of candidate pairs, kept by their load. This is a cache: it changes no bound and no order."""

from typing import NamedTuple

import numpy as np

from crankpress.model.basics.units import Array
from crankpress.optimizer.bounds import tuning
from crankpress.optimizer.bounds.stage_loads import StageLoad

# What a list takes besides its pairs, counted in pairs.
_OVERHEAD = 100


class Candidates(NamedTuple):
    """Pairs in the order of ``kg``, the least mass of the pair and of all that follows it.

    No pair that leads to less than ``budget_kg`` is missing. Each also stands for its wider ones, which ask
    no less of any part.
    """

    budget_kg: float
    pairs: Array
    kg: Array

    def under(self, budget_kg: float) -> "Candidates":
        affordable = slice(self.kg.searchsorted(budget_kg))
        return Candidates(budget_kg, self.pairs[affordable], self.kg[affordable])

    def kg_at(self, place: int) -> float:
        return float(self.kg[place]) if place < len(self.kg) else np.inf


NO_CANDIDATES = Candidates(0.0, np.zeros(0, np.int32), np.zeros(0))


class CandidateCache:
    def __init__(self) -> None:
        self._lists: dict[StageLoad, Candidates] = {}
        self._size = 0

    def known(self, load: StageLoad) -> Candidates:
        return self._lists.get(load, NO_CANDIDATES)

    def extended(self, load: StageLoad, known: Candidates, more: Candidates) -> Candidates:
        """A load's list, with the pairs that it lacked for a higher budget. Those come in any order."""
        self._size += len(more.pairs) + _OVERHEAD
        if self._size > tuning.MOST_REMEMBERED_PAIRS:
            self._make_room()
        pairs, kg = np.append(known.pairs, more.pairs), np.append(known.kg, more.kg)
        order = _by_mass(kg, pairs)
        self._lists[load] = Candidates(more.budget_kg, pairs[order].astype(np.int32), kg[order])
        return self._lists[load]

    def _make_room(self) -> None:
        """The lists of the roughest loads serve the most rows, so they stay while they take little room."""
        kept = {load: each for load, each in self._lists.items() if not load.bore}
        size = sum(len(each.pairs) + _OVERHEAD for each in kept.values())
        self._lists, self._size = (kept, size) if 2 * size < tuning.MOST_REMEMBERED_PAIRS else ({}, 0)


def _by_mass(kg: Array, pairs: Array) -> Array:
    """The order by mass, and of equal masses by the pair's number."""
    order = np.argsort(kg)
    return np.lexsort((pairs, kg)) if (kg[order[1:]] == kg[order[:-1]]).any() else order
