"""The trials that find the lightest design and prove it: which cells are wanted, and what each is given."""

import math
from collections.abc import Callable, Iterable

from crankpress.optimizer.branching import tuning
from crankpress.optimizer.branching.branch_and_bound import Clock, cutoff_for
from crankpress.optimizer.branching.cells import Completion, Task, complete
from crankpress.optimizer.branching.frontier import Frontier
from crankpress.optimizer.branching.leaves import Found
from crankpress.optimizer.branching.regions import Region, journal_bounds
from crankpress.optimizer.outcome import PROOF_GAP, Phase, Progress, SearchOptions
from crankpress.optimizer.study.proof import Proof, SearchCell, note_of
from crankpress.optimizer.study.sampler import Proposal
from crankpress.optimizer.study.schedule import completions
from crankpress.optimizer.study.task_pool import Submitted, TaskPool
from crankpress.optimizer.study.trials import Trials


class CellSearch:
    def __init__(self, trials: Trials, pool: TaskPool, options: SearchOptions, clock: Clock) -> None:
        self.proof = Proof(trials)
        self._trials, self._pool, self._options, self._clock = trials, pool, options, clock
        self._schemes = list(dict.fromkeys(layout.scheme.name for layout in pool.space.layouts))
        self._frontiers: dict[SearchCell, Frontier] = {}
        # The effort of each trial that is under way, by its cell's name.
        self._planned: dict[str, float] = {}
        self._first_gap: float | None = None

    def tell(self, phase: Phase, done: float) -> None:
        if self._options.progress:
            best = self.proof.best
            step = Progress(phase, done, best.mass_kg if best else None, self.proof.lower_bound_kg or None)
            self._options.progress(step)

    def bound_first_scheme(self) -> None:
        self._bound(self._first_regions(self._schemes[0]))

    def run(self) -> None:
        """A first design, a bound for every layout, and then the proof.

        A quick search has a good design of each scheme in the proof's place.
        """
        proof, first = self.proof, self._schemes[0]
        self.bound_first_scheme()
        if len(self._schemes) > 1 or self._options.quick:
            self._open(first, until_found=True)
            self._bound(region for scheme in self._schemes for region in self._first_regions(scheme))
            for scheme in self._schemes:
                if self._options.quick or not proof.best:
                    self._open(scheme, until_found=not self._options.quick)
        while not self._is_over():
            self._search(self._any_cells, lambda: proof.best)
            if not proof.unbounded:
                break
            # A space too wide for one table of pairs: the regions of one cut share theirs.
            cut = min(region.cut for region in proof.unbounded.values())
            self._bound([region for region in proof.unbounded.values() if region.cut == cut])
        proof.bound_the_rest()

    def _first_regions(self, scheme: str) -> list[Region]:
        """The likeliest first: this process bounds it while the others start, and so has its tables."""
        every = reversed(self.proof.unbounded.values())
        return [region for region in every if region.layout.scheme.name == scheme and not region.cut]

    def _is_over(self) -> bool:
        return self._options.quick or self._is_spent()

    def _is_spent(self) -> bool:
        proof, options = self.proof, self._options
        if options.prove:
            most = math.inf if proof.best else tuning.PATIENCE_OF_A_PROOF
        else:
            patience = min(tuning.PATIENCE * len(self._schemes), max(tuning.PLAIN_EFFORT, tuning.PATIENCE))
            most = tuning.PLAIN_EFFORT if proof.best else patience
        return proof.effort + sum(self._planned.values()) >= most or self._clock.is_up

    def _add_processes(self) -> None:
        """A brief that leaves little open is done before another process could start."""
        space, proof = self._pool.space, self.proof
        is_narrow = len(space.narrowing) > tuning.NARROW_BRIEF and proof.effort < tuning.WORTH_A_PROCESS
        if not is_narrow:
            self._pool.grow(self._width() if proof.best else 2)

    def _bound(self, regions: Iterable[Region]) -> None:
        submissions = [(region, self._pool.submit(journal_bounds, region.focus)) for region in regions]
        for number, (region, submission) in enumerate(submissions):
            if self._is_spent():
                self._pool.withdraw(submission)
                continue
            self._add_processes()
            self.tell(Phase.BOUNDING, number / len(submissions))
            self._trials.note(note_of(region), self._pool.answer(submission))
            self.proof.effort += region.effort
            self.proof.update()

    def _open(self, scheme: str, *, until_found: bool = False) -> None:
        """A scheme by itself: until it has a design, and then one trial in each open cell."""
        proof = self.proof

        def cells() -> list[SearchCell]:
            best, spent = proof.best_of_scheme.get(scheme), proof.efforts[scheme]
            of_scheme = [cell for cell in proof.open_cells(best) if proof.scheme_of(cell) == scheme]
            may_win = not {*of_scheme}.isdisjoint(proof.open_cells(proof.best))
            most = tuning.OPENING_EFFORT if may_win or not best else tuning.LOSERS_EFFORT
            if spent >= (most if proof.best else tuning.OPENING_PATIENCE) or self._is_spent():
                return []
            if not best:
                return of_scheme
            return [] if until_found else [cell for cell in of_scheme if not self._depth(cell)]

        self._search(cells, lambda: proof.best_of_scheme.get(scheme))

    def _any_cells(self) -> list[SearchCell]:
        return [] if self._is_over() else self.proof.open_cells(self.proof.best)

    def _width(self) -> int:
        """A stale cutoff costs most while it still falls fast."""
        if not self.proof.best and self.proof.effort < tuning.OPENING_EFFORT:
            return 1
        return int(
            min(tuning.FIRST_TRIALS + self.proof.effort / tuning.EFFORT_FOR_A_TRIAL, tuning.MOST_TRIALS)
        )

    def _search(self, cells: Callable[[], list[SearchCell]], rival: Callable[[], Found | None]) -> None:
        proof = self.proof

        def open_cells() -> list[Proposal]:
            proof.update()
            return [proof.proposal(cell, self._turn(cell, rival())) for cell in cells()]

        def begin(name: str) -> Submitted[Completion]:
            self._add_processes()
            task = self._task(proof.cells[name], rival())
            self._planned[name] = task.effort
            return self._pool.submit(complete, task)

        steps = completions(self._trials, self._pool, self._clock, open_cells, begin, self._width)
        for step in steps:
            if step:
                self._planned.pop(step[0])
            if step and (cell := proof.cells.get(step[0])):
                self._frontiers |= {
                    cell._replace(part=part): each for part, each in step[1].frontiers.items()
                }
            proof.update()
            self._drop_frontiers()
            self.tell(
                Phase.PROVING if proof.best and not self._options.quick else Phase.SEARCHING, self._done()
            )

    def _turn(self, cell: SearchCell, rival: Found | None) -> int:
        """Every cell and its halves come before any deeper part: a low bound may be only a loose one."""
        if rival:
            return min(self._depth(cell), 2)
        return self._depth(cell) + ((cell.region, cell.journal) in self.proof.weak)

    def _depth(self, cell: SearchCell) -> int:
        return cell.part.bit_length() - 1 + (cell in self.proof.tried)

    def _task(self, cell: SearchCell, rival: Found | None) -> Task:
        proof, cutoff_kg = self.proof, cutoff_for(rival.mass_kg) if rival else math.inf
        is_first = not self._depth(cell)
        effort = min(max(proof.effort * tuning.TRIAL_SHARE, tuning.TRIAL_EFFORT), tuning.LONGEST_TRIAL)
        frontier = self._frontiers.pop(cell, None)
        if frontier is None and cell in proof.tried:
            # It starts afresh and cannot be halved, so only more effort gets it further.
            effort = max(effort, proof.efforts[proof.scheme_of(cell)] * tuning.TRIAL_SHARE)
        return Task(
            proof.regions[cell.region].focus | {"journal_diameter": (cell.journal,)},
            cutoff_kg,
            tuning.FIRST_TRIAL_EFFORT if is_first else effort,
            self._clock,
            dive=rival is None or (is_first and cutoff_kg > tuning.FAR_CUTOFF * proof.bounds[cell]),
            part=cell.part,
            frontier=frontier,
        )

    def _drop_frontiers(self) -> None:
        """Those of closed cells, and while they hold too many rows, those that will be needed last."""
        proof, kept, rows = self.proof, dict[SearchCell, Frontier](), 0
        promising = set(proof.open_cells(proof.best))
        for cell in sorted(self._frontiers.keys() & promising, key=lambda each: (proof.bounds[each], each)):
            if not kept or rows + len(self._frontiers[cell]) <= tuning.MOST_WAITING_ROWS:
                kept[cell] = self._frontiers[cell]
                rows += len(kept[cell])
        self._frontiers = kept

    def _done(self) -> float:
        """The share of the first gap that is closed."""
        best, bound_kg = self.proof.best, self.proof.lower_bound_kg
        if not best or not bound_kg:
            return 0.0
        gap = 1 - bound_kg / best.mass_kg
        self._first_gap = self._first_gap or max(gap, PROOF_GAP)
        return min(max(1 - gap / self._first_gap, 0.0), 1.0)
