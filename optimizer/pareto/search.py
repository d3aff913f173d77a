"""``find_front``: from the lightest design to the points that are shown."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from crankpress.model import designs, rating
from crankpress.model.duty import FINE_STEP_DEG
from crankpress.model.evaluation import evaluate
from crankpress.model.layout import Layout
from crankpress.model.press import Press
from crankpress.model.units import Array
from crankpress.optimizer.allowed import Narrowing
from crankpress.optimizer.descent import Clock
from crankpress.optimizer.outcome import Advice, Design, Progress, SearchOptions
from crankpress.optimizer.pareto import challenges, local_search, ranking
from crankpress.optimizer.pareto.archive import Archive
from crankpress.optimizer.pareto.checkpoint import Checkpoints, State
from crankpress.optimizer.pareto.lattice import Lattice
from crankpress.optimizer.pareto.objectives import OBJECTIVES, Goals, objective_values, score
from crankpress.optimizer.search import find_lightest
from crankpress.optimizer.space import Space
from crankpress.optimizer.storage import open_storage
from crankpress.optimizer.trials import quiet_optuna

# A space of up to this many designs is gone through, design by design.
MOST_ENUMERATED = 1_000_000
_ENUMERATED_AT_ONCE = 16_384
# A step is one challenge and some batches of local search. Underruns make a batch dearer.
_STEPS, _BATCHES, _UNDERRUN_BATCHES = 20, 12, 4
_MOST_KEPT = 600
# By the number of objectives; and where each point's underrun has to be rated by itself.
_MOST_SHOWN, _MOST_RATED, _FEWEST_RATED = {2: 100, 3: 200}, 50, 3
# The shares of a time limit by which the lightest design must be found, and the rating must begin.
_LIGHTEST_BY, _RATING_FROM = 0.6, 0.8


@dataclass
class Front:
    """Designs that pass on the fine grid, lightest first, with their ``values``: designs × objectives.

    ``found`` counts the undominated designs, of which these may be a choice. ``exhaustive`` says that every
    design of the space was looked at, and ``infeasible`` that it is proven that none passes.
    """

    designs: list[Design]
    values: Array
    knee: int | None = None
    found: int = 0
    exhaustive: bool = False
    infeasible: bool = False
    out_of_time: bool = False
    advice: list[Advice] = field(default_factory=list)


class _Search:
    def __init__(self, space: Space, names: Sequence[str], options: SearchOptions, state: State) -> None:
        self.space, self.names, self.options, self.state = space, names, options, state
        self._lattices: dict[Layout, Lattice] = {}
        self._archives: dict[Layout, Archive] = {}
        self._lightest = objective_values(evaluate(space.press, state.lightest), names)[0]
        self.goals = Goals(names) if self.is_small else Goals.within_reach(names, self._lightest)
        for variables, rows in state.archives:
            self.take(dict(zip(variables, row, strict=True)) for row in rows)
        self.take([state.lightest])

    def _lattice(self, layout: Layout) -> Lattice:
        if layout not in self._lattices:
            self._lattices[layout] = Lattice(self.space, layout, free_sizes="underrun" in self.names)
        return self._lattices[layout]

    def _archive(self, layout: Layout) -> Archive:
        if layout not in self._archives:
            self._archives[layout] = Archive(self._lattice(layout), self.goals)
        return self._archives[layout]

    @property
    def archives(self) -> list[Archive]:
        every = (self._archives.get(layout) for layout in self.space.layouts)
        return [archive for archive in every if archive and len(archive.places)]

    @cached_property
    def is_small(self) -> bool:
        count = 0
        return all(
            (count := count + self._lattice(each).count) <= MOST_ENUMERATED for each in self.space.layouts
        )

    def take(self, found: Iterable[Design]) -> None:
        rows: dict[Layout, list[Array]] = {}
        for design in found:
            layout = designs.layout_of(self.space.press, design)
            rows.setdefault(layout, []).append(self._lattice(layout).places(design))
        for layout, places in rows.items():
            self._archive(layout).confirm(np.vstack(places))

    def front(self) -> tuple[Array, Array, list[tuple[Lattice, Array]]]:
        """The scores and ties of the designs that none of any layout dominates, and where they are."""
        archives = self.archives
        scores, ties = (
            np.vstack([each.scores for each in archives]),
            np.vstack([each.ties for each in archives]),
        )
        members = [(each.lattice, row[None]) for each in archives for row in each.places]
        best = ranking.undominated(scores, ties)
        return scores[best], ties[best], [members[index] for index in best]

    def tell(self, phase: str, done: float) -> None:
        if self.options.progress:
            self.options.progress(Progress(phase, done))

    def enumerate(self, clock: Clock) -> bool:
        """Look at every design, and say whether the time allowed it."""
        done, count = 0, sum(self._lattice(layout).count for layout in self.space.layouts)
        for layout in self.space.layouts:
            for places in self._lattice(layout).every(_ENUMERATED_AT_ONCE):
                if clock.is_up:
                    return False
                self.tell("Trying every design", done / count)
                self._archive(layout).screen(places)
                done += len(places)
        return True

    def explore(self, checkpoints: Checkpoints | None, clock: Clock) -> bool:
        """Take the steps that are left, and say whether the time allowed it."""
        ladder = list(challenges.ladder(self.space, self.goals, self._lightest))
        batches = _UNDERRUN_BATCHES if "underrun" in self.names else _BATCHES
        for step in range(self.state.steps, _STEPS):
            self.tell("Tracing the front", step / _STEPS)
            challenge = ladder[step] if step < len(ladder) else self._next_challenge()
            if challenge and not clock.is_up:
                self.take(challenges.answers(self.space, challenge, clock))
            # A generator for each step lets a resumed search go on exactly as an unbroken one does.
            random = np.random.default_rng([self.options.seed, step])
            local_search.improve(self.archives, self.front()[0], batches, random, clock)
            if clock.is_up:
                return False
            for archive in self.archives:
                if len(archive.places) > _MOST_KEPT:
                    archive.keep(np.sort(ranking.most_important(self._signed(archive.scores), _MOST_KEPT)))
            if checkpoints:
                archives = [_as_table(archive) for archive in self.archives]
                checkpoints.save(replace(self.state, steps=step + 1, archives=archives))
        return True

    def _next_challenge(self) -> challenges.Challenge | None:
        scores, ties, members = self.front()
        explored = np.reshape(self.state.explored, (-1, len(self.names)))
        if (point := challenges.least_explored(scores, explored)) is None:
            return None
        self.state.explored.append(scores[point].tolist())
        lattice, row = members[point]
        design = designs.decode(lattice.layout, lattice.variables(row), 0)
        return challenges.past(self.space, self.goals, scores, np.exp(ties[:, 0]), point, design)

    def _signed(self, scores: Array) -> Array:
        """The objectives in their own units, with less as better."""
        return self.goals.signs * self.goals.values(scores)

    def shown(self, clock: Clock) -> Front:
        """The front's most important points, with the values that ``check`` gives."""
        scores, ties, members = self.front()
        rated = "underrun" in self.names
        chosen = ranking.most_important(
            self._signed(scores), _MOST_RATED if rated else _MOST_SHOWN[len(self.names)]
        )
        found, values = _completed([members[index] for index in chosen], self.names)
        if rated:
            underruns = self._underruns(found, clock)
            values = values[: len(underruns)]
            values[:, self.names.index("underrun")] = underruns
        kept = ranking.undominated(self.goals.signs * score(values), ties[chosen[: len(values)]])
        kept = kept[np.argsort(ties[chosen[kept], 0], kind="stable")]
        knee = ranking.knee(self._signed(self.goals.scores(values[kept])))
        count = len(scores) - (len(values) - len(kept))
        return Front(
            [found[at] for at in kept], values[kept], knee, count, out_of_time=len(values) < len(found)
        )

    def _underruns(self, found: list[Design], clock: Clock) -> list[float | None]:
        """As many designs' ratings as the time allows."""
        underruns: list[float | None] = []
        for number, design in enumerate(found):
            if number >= _FEWEST_RATED and clock.is_up:
                break
            self.tell("Rating the underruns", number / len(found))
            underruns.append(rating.largest_underrun(self.space.press, design).value)
        return underruns


def _as_table(archive: Archive) -> tuple[list[str], list[list[float | str]]]:
    columns = archive.lattice.variables(archive.places)
    found = [designs.decode(archive.lattice.layout, columns, index) for index in range(len(archive.places))]
    # A design leaves out a profile shift of zero.
    names = list(dict.fromkeys(name for design in found for name in design))
    return names, [[design.get(name, 0) for name in names] for design in found]


def _completed(members: list[tuple[Lattice, Array]], names: Sequence[str]) -> tuple[list[Design], Array]:
    """Each member's design, with the sizes that the model sets, and its values."""
    found: dict[int, Design] = {}
    values = np.empty((len(members), len(names)))
    for lattice in dict.fromkeys(lattice for lattice, _ in members):
        own = [number for number, member in enumerate(members) if member[0] is lattice]
        evaluation = lattice.evaluate(np.vstack([members[number][1] for number in own]), FINE_STEP_DEG)
        values[own] = objective_values(evaluation, names)
        found |= {number: evaluation.design(index) for index, number in enumerate(own)}
    return [found[number] for number in range(len(members))], values


def find_front(
    press: Press,
    narrowing: Narrowing | None = None,
    objectives: Sequence[str] = ("mass", "reserve"),
    options: SearchOptions | None = None,
) -> Front:
    """The front of two or three ``OBJECTIVES`` among the designs that ``narrowing`` allows.

    A search found in ``options.storage`` is resumed. Raises ``PressError`` and ``StorageError``.
    """
    names, options = tuple(objectives), options or SearchOptions()
    if len(names) not in _MOST_SHOWN or len(OBJECTIVES.keys() & names) < len(names):
        raise ValueError(f"the objectives must be two or three of {', '.join(OBJECTIVES)}")

    def seconds(share: float) -> float | None:
        return None if options.time_limit is None else share * options.time_limit

    last_clock = Clock.after(options.time_limit)
    clock = Clock.after(seconds(_RATING_FROM if "underrun" in names else 1.0))
    space = Space(press, narrowing)
    with quiet_optuna(), open_storage(options.storage) as storage:
        checkpoints = Checkpoints(storage, space, names, options.seed)
        state, hurried = checkpoints.last(), False
        if state is None:
            light = find_lightest(
                press, narrowing, replace(options, explain=False, time_limit=seconds(_LIGHTEST_BY))
            )
            if light.design is None:
                nothing, proven = np.zeros((0, len(names))), light.lower_bound_kg == np.inf
                return Front(
                    [], nothing, infeasible=proven, out_of_time=light.out_of_time, advice=light.advice
                )
            state, hurried = State(light.design), light.out_of_time
        # What starts from a design found in a hurry is not what an unbroken search would have found.
        keeps = options.storage is not None and not hurried
        if keeps and not state.steps:
            checkpoints.save(state)
        search = _Search(space, names, options, state)
        ended = (
            search.enumerate(clock)
            if search.is_small
            else search.explore(checkpoints if keeps else None, clock)
        )
    front, exhaustive = search.shown(last_clock), search.is_small and ended
    return replace(
        front,
        exhaustive=exhaustive,
        out_of_time=front.out_of_time or not ended or (hurried and not exhaustive),
    )
