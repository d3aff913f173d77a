"""The pairs that may serve as a partial design's next stage, and the least mass that they lead to.

    m(this stage and all after it) ≥ min over the pairs that carry the load of ``StageMasses.weighed``

A pair that carries the exact load also carries the load rounded down, and leads to no more mass under it.
So the list kept for the rounded load holds every candidate, and its masses are bounds. The lightest few are
weighed again under the exact load; the others keep the mass that the list gives.
"""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from crankpress.model.basics.units import Array, Real
from crankpress.model.parts.gear_strength import Mesh
from crankpress.model.press.layout import Layout
from crankpress.optimizer.bounds import assumptions, tuning
from crankpress.optimizer.bounds.candidates import NO_CANDIDATES, CandidateCache, Candidates
from crankpress.optimizer.bounds.cost_to_go import later_variables
from crankpress.optimizer.bounds.shafts_by_force import ShaftsByForce
from crankpress.optimizer.bounds.stage_loads import StageLoad, stage_loads
from crankpress.optimizer.bounds.stage_masses import StageMasses
from crankpress.optimizer.bounds.strong_pairs import StrongPairs
from crankpress.optimizer.bounds.tally import Tally
from crankpress.optimizer.space.rows import Rows, group_numbers, groups, least_by, pieces, spread
from crankpress.optimizer.space.space import Space
from crankpress.optimizer.space.tables import Inputs

# Groups of rows, each with the candidates that they share.
_Found = list[tuple[Array, Candidates]]


class StageBounds:
    """One stage's bound. Its ``tally`` counts the pairs looked at, whether or not they were cached."""

    def __init__(self, space: Space, layout: Layout, stage: int) -> None:
        self.layout, self.stage = layout, stage
        self._masses = StageMasses(space, layout, stage)
        self.pairs, self.cost_to_go = self._masses.pairs, self._masses.cost_to_go
        self.countershafts = self._masses.countershafts
        self._strong, self._cache = StrongPairs(space, self.pairs, Mesh(layout, stage)), CandidateCache()
        self._shafts = ShaftsByForce(layout, self.pairs, self.countershafts, self.cost_to_go)
        self.tally = Tally()

    def least_kg(self, rows: Rows, budget_kg: Array) -> Array:
        """The least mass of this stage and all after it, or the budget where that is exceeded."""
        loads = self._loads(rows)
        if "kg_rest" in rows:
            earlier_kg = rows["kg_rest"]
        else:
            earlier_kg = np.full(rows.size, self._least_conceivable_kg(loads[-1].at(0)))
        _, first, same = np.unique(group_numbers(*loads[-1].columns), return_index=True, return_inverse=True)
        least, seen_kg = -least_by(same, -budget_kg, len(first)), np.zeros(len(first))
        for look in tuning.SLOW_BUDGET_STEPS if self.stage == 1 else tuning.BUDGET_STEPS:
            look_kg = np.fmin(least, look * earlier_kg[first])
            if not len(unseen := np.flatnonzero(look_kg > seen_kg)):
                continue
            found = [
                (unseen[group], each) for group, each in self._groups(loads, first[unseen], look_kg[unseen])
            ]
            if self.stage > 1:
                self._weigh_closely(loads[-1].take(first), found, (seen_kg, look_kg), least)
            # Those that were not weighed again keep their remembered mass.
            for group, each in found:
                trusted_kg = each.kg_at(tuning.CLOSELY_WEIGHED_PAIRS[-1] if self.stage > 1 else 0)
                group = group[trusted_kg < look_kg[group]]
                least[group] = np.minimum(least[group], trusted_kg)
            seen_kg = look_kg
        return np.minimum(least[same], budget_kg)

    def _weigh_closely(
        self,
        load: StageLoad,
        found: _Found,
        between_kg: tuple[Array, Array],
        least_kg: Array,
    ) -> None:
        """Lower ``least_kg``. The first few candidates mostly hold the lightest, and spare the others."""
        seen_kg, look_kg = between_kg
        for most in tuning.CLOSELY_WEIGHED_PAIRS:
            next_kg = np.minimum(look_kg, least_kg)
            for group, each in found:
                next_kg[group] = np.minimum(next_kg[group], each.kg_at(most))
            promising = self._within_budget(load, found, (seen_kg, next_kg), least_kg)
            for owner, weighed in self._affordable(load, *promising, least_kg):
                np.minimum.at(least_kg, owner, weighed["kg_ahead"])
            seen_kg = np.maximum(seen_kg, next_kg)

    def children(self, rows: Rows, budget_kg: Array) -> Rows:
        """Each row with each pair that may fit its budget."""
        loads, found = self._loads(rows), []
        candidates = self._groups(loads, np.arange(rows.size), budget_kg)
        affordable = partial(self._affordable, loads[-1], budget_kg=budget_kg)
        for owner, weighed in affordable(
            *self._within_budget(loads[-1], candidates, (np.zeros(rows.size), budget_kg), budget_kg)
        ):
            narrowest, wider = self.pairs.wider_than(weighed["pair"])
            found += [(owner, weighed), *affordable(owner[narrowest], wider)]
        weighed = Rows.joined([each for _, each in found])
        if not weighed.size:
            return weighed
        parents = rows.take(np.concatenate([owner for owner, _ in found]))
        return parents.beside(self.pairs.rows.take(weighed["pair"])).beside(weighed.without("pair"))

    def _within_budget(
        self, load: StageLoad, found: _Found, between_kg: tuple[Array, Array], budget_kg: Array
    ) -> tuple[Array, Array]:
        """The rows, and those of their candidates between each row's two masses that may fit its budget."""
        parts = [(np.zeros(0, np.intp), NO_CANDIDATES.pairs, NO_CANDIDATES.kg)]
        for group, each in found:
            first, last = (each.kg.searchsorted(kg[group]) for kg in between_kg)
            owner, rank = spread(np.maximum(last - first, 0))
            rank += first[owner]
            parts.append((group[owner], each.pairs[rank], each.kg[rank]))
        owners, pairs, kg = map(np.concatenate, zip(*parts, strict=True))
        fits = kg + self._masses.thickening_kg(load, owners, pairs) < budget_kg[owners]
        return owners[fits], pairs[fits]

    def _affordable(
        self, load: StageLoad, owners: Array, pairs: Array, budget_kg: Array
    ) -> Iterator[tuple[Array, Rows]]:
        """Pairs under their owners' own loads: those that carry it at some width, and fit the budget."""
        if not len(owners):
            return
        self.tally.add(len(owners))
        for places, weighed in self._weighed(load, owners, pairs, budget_kg):
            fits = weighed["kg_ahead"] < budget_kg[owners[places]]
            yield owners[places[fits]], weighed.where(fits)

    def _weighed(
        self, load: StageLoad, owners: Array, pairs: Array, budget_kg: Array
    ) -> Iterator[tuple[Array, Rows]]:
        """In batches, the places of the pairs that carry their owners' loads at some width, and those."""
        for group in groups(group_numbers(*load.rough_crank)[owners]):
            for some in pieces(group, tuning.PAIRS_AT_ONCE):
                pair = self._strong.carrying(load.take(owners[some]), pairs[some])
                if len(places := some[pair >= 0]):
                    owner = owners[places]
                    owner_load = load.take(owner)._replace(rough_crank=load.at(owner[0]).rough_crank)
                    yield places, self._masses.weighed(owner_load, pair[pair >= 0], budget_kg[owner])

    def _loads(self, rows: Rows) -> list[StageLoad]:
        return stage_loads(self.layout, self.stage, rows, self.cost_to_go.power, self._masses.shafts_before)

    def _groups(self, loads: list[StageLoad], rows: Array, budget_kg: Array) -> _Found:
        """The rows that share a remembered load and can afford one of its candidates, with these."""
        # The roughest load knows nothing of the wheel's bore.
        seat_kg = (
            self._seat_kg(np.take(loads[-1].bore, rows)) * (1 - assumptions.ROUNDING)
            if self.stage > 1
            else 0.0
        )
        # Each load's groups are cut by the next, less rough one.
        found: Sequence[tuple[Array, Candidates | None]] = [(np.arange(len(rows)), None)]
        for level, load in enumerate(loads[:-1] or loads):
            key, left_kg = group_numbers(*load.columns)[rows], budget_kg if level else budget_kg - seat_kg
            cut = [(members[each], rougher) for members, rougher in found for each in groups(key[members])]
            lists = self._lists(
                load.take(rows[[group[0] for group, _ in cut]]),
                [(left_kg[group].max(), rougher) for group, rougher in cut],
            )
            for listed in lists:
                self.tally.add(len(listed.kg))
            found = affording = [
                (members, listed)
                for (group, _), listed in zip(cut, lists, strict=True)
                if len(members := group[left_kg[group] > listed.kg_at(0)])
            ]
        return affording

    def _lists(self, loads: StageLoad, wanted: list[tuple[float, Candidates | None]]) -> list[Candidates]:
        """Each load's pairs under a budget: of a rougher load's list, or else of all pairs.

        What the remembered lists lack is weighed in one batch, since a call costs as much as many pairs.
        """
        each_load = [loads.at(number) for number in range(len(wanted))]
        lists, lacking = [self._cache.known(load) for load in each_load], {}
        for number, (load, (budget_kg, rougher)) in enumerate(zip(each_load, wanted, strict=True)):
            if lists[number].budget_kg < budget_kg:
                if rougher:
                    pairs, kg = rougher.pairs, rougher.kg + self._seat_kg(load.bore)
                else:
                    pairs, kg = self._screened(load, budget_kg)
                new = (kg >= lists[number].budget_kg) & (kg < budget_kg)
                lacking[number] = Candidates(budget_kg, pairs[new], kg[new])
        for number, more in self._under_their_loads(loads, lacking):
            lists[number] = self._cache.extended(each_load[number], lists[number], more)
        return [each.under(budget_kg) for each, (budget_kg, _) in zip(lists, wanted, strict=True)]

    def _under_their_loads(
        self, loads: StageLoad, lists: dict[int, Candidates]
    ) -> Iterator[tuple[int, Candidates]]:
        """Some loads' pairs at the least width that carries, with the mass that they lead to."""
        if not lists:
            return
        counts = [len(each.pairs) for each in lists.values()]
        owners, pairs = np.repeat([*lists], counts), np.concatenate([each.pairs for each in lists.values()])
        rough_kg, kg = np.concatenate([each.kg for each in lists.values()]), np.full(len(pairs), np.inf)
        for places, weighed in self._weighed(loads, owners, pairs.copy(), np.zeros(max(lists) + 1)):
            pairs[places], kg[places] = weighed["pair"], np.maximum(rough_kg[places], weighed["kg_ahead"])
        for (number, each), end, count in zip(lists.items(), np.cumsum(counts), counts, strict=True):
            kept = end - count + np.flatnonzero(np.isfinite(kg[end - count : end]))
            yield number, Candidates(each.budget_kg, pairs[kept], kg[kept])

    def _seat_kg(self, bore: Real) -> Real:
        return self._masses.shafts_before.seat_kg(bore)

    def _after(self, load: StageLoad) -> Array:
        return self._masses.after(load, int(self.cost_to_go.power.engagement_cell(load.engagement_j)))

    def _least_conceivable_kg(self, load: StageLoad) -> float:
        return float(np.append(self.pairs.kg, np.inf)[self._strong.first(load)] + self._after(load).min())

    def _screened(self, load: StageLoad, budget_kg: float) -> tuple[Array, Array]:
        """The pairs that are neither plainly too weak nor plainly too heavy, with the mass they lead to."""
        after = twisted = self._after(load)
        if self.stage > 1:
            shaft_kg = self.cost_to_go.twisted(self.stage, load.rough_crank)[1]
            twisted = after + np.append(np.minimum(shaft_kg, np.append(shaft_kg[1:], 0.0)), 0.0)
        if not twisted.min() < budget_kg:
            return NO_CANDIDATES.pairs, NO_CANDIDATES.kg
        index = self._strong.narrowest(load, (budget_kg - twisted.min()) * (1 + assumptions.ROUNDING))
        rest_kg = twisted[cells := self._masses.cells(load, index)]
        if self.stage > 1 and len(index):
            rest_kg = np.maximum(rest_kg, after[cells] + self._shafts.kg(load, index))
        return index, self.pairs.kg[index] + rest_kg


def stage_bounds_of(space: Space, layout: Layout, stage: int) -> StageBounds:
    # The cost to go is one table for all stages after the first.
    variables = later_variables(layout, min(stage - 1, 1))
    build = partial(StageBounds, layout=layout, stage=stage)
    return space.table(("stage bounds", layout, stage), Inputs(variables=variables), build)
