"""``find_lightest``: the whole search for one press, from the first design to the proof and the reasons."""

import math
from contextlib import closing
from functools import partial

from crankpress.model import designs
from crankpress.model.press.press import Press
from crankpress.optimizer.branching.branch_and_bound import Clock
from crankpress.optimizer.branching.cells import Completion
from crankpress.optimizer.branching.frontier import WHOLE
from crankpress.optimizer.branching.leaves import Found, in_cheapest_materials, passing
from crankpress.optimizer.branching.regions import name_of
from crankpress.optimizer.explain.nearest import Nearest, find_nearest
from crankpress.optimizer.explain.reasons import LimitCosts, find_alternatives
from crankpress.optimizer.explain.simplest import find_simplest
from crankpress.optimizer.outcome import PROOF_GAP, Outcome, Phase, SearchOptions, Within
from crankpress.optimizer.space.allowed import Narrowing
from crankpress.optimizer.space.outside import binding_edges, joined_by, searched_values
from crankpress.optimizer.space.space import Space, holds
from crankpress.optimizer.study.cell_search import CellSearch
from crankpress.optimizer.study.proof import Proof
from crankpress.optimizer.study.sampler import Proposal
from crankpress.optimizer.study.sampling import Sampling
from crankpress.optimizer.study.storage import open_storage
from crankpress.optimizer.study.task_pool import TaskPool
from crankpress.optimizer.study.trials import Trials, quiet_optuna

# Each try for a simpler design may take as long as the search did, and at least this many seconds.
_LEAST_SIMPLIFYING = 5.0


def find_lightest(
    press: Press, narrowing: Narrowing | None = None, options: SearchOptions | None = None
) -> Outcome:
    """The lightest design of a press among those that ``narrowing`` allows.

    Raises ``PressError`` where the narrowing makes no sense, and ``StorageError``.
    """
    options = options or SearchOptions()
    clock = Clock.after(options.time_limit)
    space = Space(press, narrowing, joined_by(press, options.start) if options.start else None)
    with closing(TaskPool(space, options.jobs)) as pool:
        return lightest_by(pool, options, clock)


def lightest_by(pool: TaskPool, options: SearchOptions, clock: Clock) -> Outcome:
    """As ``find_lightest``, by a pool that may have more to do afterwards."""
    with (
        quiet_optuna(),
        open_storage(options.storage) as storage,
        closing(Trials(pool.space, options, storage)) as trials,
    ):
        search = CellSearch(trials, pool, options, clock)
        if (
            options.start
            and (start := passing(pool.space.press, options.start))
            and holds(pool.space, start.design)
        ):
            _record(trials, start, "the design to start from")
            search.proof.update()
        search.bound_first_scheme()
        sampling = Sampling(trials, search.proof, pool, clock, partial(search.tell, Phase.SAMPLING))
        sampling.run(options.trials)
        search.run()
        proof, nearest = search.proof, Nearest()
        if not proof.best:
            nearest = find_nearest(pool.space, options, clock, search.tell)
        if nearest.found:
            _record(trials, nearest.found, "the nearest design, which passes")
            proof.update()
            search.run()
        outcome = _outcome(proof, pool.space, options, clock)
        outcome.nearest, outcome.advice = nearest.design, nearest.advice
        is_explained = options.explain
        if proof.best and options.within is not None:
            _simplify(outcome, search, pool.space, options, clock)
            # The explanations are of the lightest design, and may come upon a lighter one if it is unproven.
            is_explained &= outcome.design == proof.best.design and _is_proven(proof)
        if proof.best and is_explained:
            # The other processes begin while the answer is shown.
            costs = LimitCosts(trials, pool, proof.best, clock)
            if options.on_answer:
                options.on_answer(outcome)
            search.tell(Phase.WEIGHING_LIMITS, 0.0)
            alternatives = find_alternatives(trials, proof, pool, clock, search.tell, quick=options.quick)
            if costs.best != proof.best:
                costs = LimitCosts(trials, pool, proof.best, clock)
            savings, sensitivities, edges = costs.answer()
            if options.within is None:
                outcome = _outcome(proof, pool.space, options, clock)
            outcome.alternatives = alternatives
            outcome.edges = sorted([*outcome.edges, *edges], key=lambda edge: -edge.saved_kg)
            outcome.savings, outcome.sensitivities, outcome.is_explained = savings, sensitivities, True
        outcome.study = trials.copy()
        return outcome


def _outcome(proof: Proof, space: Space, options: SearchOptions, clock: Clock) -> Outcome:
    """What is found and proven so far."""
    outcome = Outcome(None, None, proof.lower_bound_kg, None, proof.evaluated, clock.is_up)
    outcome.history, outcome.steps = list(proof.history), list(proof.steps)
    outcome.space, outcome.effort = searched_values(space), proof.effort
    if best := proof.best:
        outcome.design, outcome.mass_kg = best.design, best.mass_kg
        if options.explain:
            outcome.edges = binding_edges(space, best.design, best.mass_kg)
    least_kg = best.mass_kg * (1 - PROOF_GAP) if best else math.inf
    outcome.unproven_by = sorted(name for name, kg in proof.open_kg.items() if kg < least_kg)
    return outcome


def _simplify(
    outcome: Outcome, search: CellSearch, space: Space, options: SearchOptions, clock: Clock
) -> None:
    """Put the simplest design within a share of the least mass in the place of the lightest."""
    proof, lightest, share = search.proof, search.proof.best, options.within
    assert lightest and share is not None
    effort = math.inf if options.prove else max(sum(proof.efforts.values()), _LEAST_SIMPLIFYING)
    tell = partial(search.tell, Phase.SIMPLIFYING)
    simplest, is_simplest = find_simplest(space, lightest, share, effort, clock, tell)
    outcome.within = Within(share, lightest.mass_kg, lightest.design, _is_proven(proof), is_simplest)
    outcome.out_of_time = clock.is_up
    if simplest is not lightest:
        outcome.design, outcome.mass_kg = simplest.design, simplest.mass_kg
        outcome.edges = []


def _is_proven(proof: Proof) -> bool:
    return bool(proof.best and proof.lower_bound_kg >= proof.best.mass_kg * (1 - PROOF_GAP))


def _record(trials: Trials, found: Found, name: str) -> None:
    """Keep a design that no cell's trial has found."""
    layout = name_of(designs.layout_of(trials.space.press, found.design))
    if trials.ask(lambda: [Proposal(name, {"layout": layout})]):
        trials.tell(name, Completion(in_cheapest_materials(trials.space, found), {WHOLE: 0.0}, {}, 0.0, 0))
