"""Why a design won: its alternatives, savings and sensitivities, made by the pool and kept in the study."""

import hashlib
from collections.abc import Callable
from dataclasses import asdict, replace

from crankpress.model import designs
from crankpress.optimizer.branching.branch_and_bound import Clock
from crankpress.optimizer.branching.cells import Completion
from crankpress.optimizer.branching.leaves import Found
from crankpress.optimizer.branching.regions import Region, name_of
from crankpress.optimizer.explain import limit_costs
from crankpress.optimizer.explain.alternatives import (
    FARTHEST,
    Rival,
    alternative,
    complete_rival,
    complete_scheme,
    complete_stages,
    rivals,
    scheme_rivals,
    stage_focuses,
)
from crankpress.optimizer.explain.more_stages import saved_by_another_stage, stage_edges
from crankpress.optimizer.outcome import Alternative, Edge, Phase, Saving, Sensitivity
from crankpress.optimizer.study.proof import Proof
from crankpress.optimizer.study.sampler import Proposal
from crankpress.optimizer.study.schedule import completions
from crankpress.optimizer.study.task_pool import Submitted, TaskPool
from crankpress.optimizer.study.trials import Trials


def find_alternatives(
    trials: Trials,
    proof: Proof,
    pool: TaskPool,
    clock: Clock,
    tell: Callable[[Phase, float], None],
    *,
    quick: bool,
) -> list[Alternative]:
    """A value whose trial the time did not allow is left out. A ``quick`` search has tried each scheme."""
    space, best = trials.space, proof.best
    assert best
    region = next(each for each in proof.regions.values() if each.holds(best.design))
    focuses = stage_focuses(proof.regions.values(), best)
    schemes = scheme_rivals(space)
    # These are whole drives of their own.
    staged = [*schemes, *(Rival("gear_stages", count, {"gear_stages": count}) for count in focuses)]
    every = {
        f"alternative: {region.name}, {each.name}": each for each in (*staged, *rivals(space, region, best))
    }
    wanted = {
        name: rival
        for name, rival in every.items()
        if rival.value != best.design[rival.variable] and not (quick and rival in schemes)
    }

    def left() -> dict[str, Rival]:
        done = {trial.user_attrs["cell"] for trial in trials.finished}
        return {name: rival for name, rival in wanted.items() if name not in done}

    def open_cells() -> list[Proposal]:
        return [Proposal(name, _params(region, rival)) for name, rival in left().items()]

    def begin(name: str) -> Submitted[Completion]:
        if wanted[name] in schemes:
            return pool.submit(complete_scheme, wanted[name].value, best, clock)
        if wanted[name] in staged:
            return pool.submit(complete_stages, focuses[wanted[name].value], clock)
        return pool.submit(complete_rival, region.focus, best, wanted[name], clock)

    for _ in completions(trials, pool, clock, open_cells, begin, lambda: max(len(wanted), 1)):
        tell(Phase.COMPARING, 1 - len(left()) / len(wanted))
    proof.update()
    found = sorted((best, *trials.found.values()), key=lambda each: (each is not proof.best, each.mass_kg))
    near = [
        each
        for each in found
        if each.mass_kg < FARTHEST * best.mass_kg
        and designs.layout_of(space.press, each.design) == region.layout
    ]

    def lightest(rival: Rival) -> Found | None:
        among = found if rival in staged else near
        return next((each for each in among if each.design[rival.variable] == rival.value), None)

    return [
        alternative(rival.variable, rival.value, lightest(rival))
        for name, rival in every.items()
        if name not in left()
    ]


def _params(region: Region, rival: Rival) -> dict[str, object]:
    if rival.variable == "scheme":
        return {}
    fixed = {
        name: value for name, value in rival.fixed.items() if name in ("journal_diameter", rival.variable)
    }
    return fixed if rival.variable == "gear_stages" else {"layout": name_of(region.layout), **fixed}


class LimitCosts:
    """A design's savings, sensitivities and edges, begun at once. What the clock cuts short is left out."""

    def __init__(self, trials: Trials, pool: TaskPool, best: Found, clock: Clock) -> None:
        self._trials, self._pool, self._clock = trials, pool, clock
        self.best = best = replace(best, row=None)
        self._key = f"costs: {hashlib.sha256(repr(best.design).encode()).hexdigest()[:16]}"
        self._is_stored = self._key in trials.notes
        if not self._is_stored:
            self._staged = pool.submit(saved_by_another_stage, best, clock)
            self._shortlist = pool.submit(limit_costs.shortlist, best, clock)
            eased = limit_costs.binding(trials.space, best)
            self._savings = [pool.submit(limit_costs.saving, best, limits, clock) for limits in eased]

    def answer(self) -> tuple[list[Saving], list[Sensitivity], list[Edge]]:
        if self._is_stored:
            savings, sensitivities, saved_kg = self._trials.notes[self._key]
            edges = stage_edges(self.best, saved_kg)
            return (
                [Saving(**each) for each in savings],
                [Sensitivity(**each) for each in sensitivities],
                edges,
            )
        pool, clock = self._pool, self._clock
        edges = stage_edges(self.best, saved_kg := pool.answer(self._staged))
        moves = pool.answer(self._shortlist)
        submissions = [pool.submit(limit_costs.sensitivity, self.best, *move, clock) for move in moves]
        savings = [pool.answer(submission) for submission in self._savings]
        if clock.is_up:
            return [], [], edges
        sensitivities = limit_costs.largest_first([pool.answer(submission) for submission in submissions])
        if clock.is_up:
            return savings, [], edges
        self._trials.note(self._key, [list(map(asdict, savings)), list(map(asdict, sensitivities)), saved_kg])
        return savings, sensitivities, edges
