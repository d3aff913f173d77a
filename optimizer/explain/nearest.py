"""When a search finds nothing: the design that comes nearest, and what to relax.

The tree search keeps only what passes, so an evolution of whole designs first learns which checks
must fail and by how much. A search that tolerates just that much then makes the rest of the design light.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from crankpress.model.basics.units import Array
from crankpress.model.evaluation import Evaluation, evaluate
from crankpress.model.parts.operation_fit import misfits
from crankpress.model.press.layout import Layout
from crankpress.optimizer.branching.branch_and_bound import BranchAndBound, Clock
from crankpress.optimizer.branching.leaves import Found, passing
from crankpress.optimizer.explain.advice import advise, failing_checks
from crankpress.optimizer.explain.causes import with_reason
from crankpress.optimizer.outcome import Advice, Design, Phase, SearchOptions
from crankpress.optimizer.space.lattice import Lattice
from crankpress.optimizer.space.limits import Limits
from crankpress.optimizer.space.moves import Moves
from crankpress.optimizer.space.sampling import sensible_places
from crankpress.optimizer.space.space import Space, layout_focus

# A miss sums ln(utilisation) over the failing checks. These weigh each failure as such, and ln(mass).
# A part that is too weak tells an engineer more than one that cannot be made, so a misfit counts more.
_A_FAILURE, _A_MISFIT, _MASS = 0.4, 1.2, 0.3
_WORST_UTILISATION = 1e4
_PARENTS, _CHILDREN = 20, 300
# Of the children, so many take one part from a design that is drawn afresh.
_FRESH = 60
# Generations that the layouts share in each round of their knock-out, the fewest of one, and the winner's.
_ROUND, _FEWEST, _FINAL = 36, 6, 30
_MOST_SCHEMES = 2
_QUICK_SHARE = 0.35
_POLISH_EFFORT, _SLIGHT = 0.5, 1.05


@dataclass(frozen=True)
class Nearest:
    """``found`` passes after all, on the fine grid; there is then no ``design`` and no ``advice``."""

    design: Design | None = None
    advice: list[Advice] = field(default_factory=list)
    found: Found | None = None


def miss(result: Evaluation) -> Array:
    """How far each design is from a light one that passes. Infinite where it has no mass."""
    total = _MASS * np.log(np.where(result.mass_kg > 0, result.mass_kg, np.inf))
    for check in result.checks.values():
        used = np.clip(check.utilisation, 1, _WORST_UTILISATION)
        total = total + np.log(used) + (_A_MISFIT if check.geometry else _A_FAILURE) * (used > 1)
    return total


class _Evolution:
    """The least misses of one layout so far, best first."""

    def __init__(self, lattice: Lattice, random: np.random.Generator) -> None:
        self.lattice, self._random, self._moves = lattice, random, Moves(lattice, random)
        self.places, self.misses = self._drawn(0), np.empty(0)

    def run(self, generations: float, clock: Clock) -> None:
        for _ in range(int(np.ceil(generations))):
            if len(self.places) and (clock.is_up or not self.lattice.free):
                return
            children = self._children() if len(self.places) else self._drawn(_CHILDREN)
            places = np.concatenate([children, self.places])
            result = evaluate(
                self.lattice.space.press,
                self.lattice.batch(children),
                step_deg=None,
                sizes=self.lattice.space.sizes,
            )
            misses = np.concatenate([miss(result), self.misses])
            # Equal misses are mostly one design, whose copies would crowd out the rest.
            kept = np.unique(misses, return_index=True)[1][:_PARENTS]
            self.places, self.misses = places[kept], misses[kept]

    def _drawn(self, count: int) -> Array:
        return sensible_places(self.lattice, self._random.random((count, len(self.lattice.free))))

    def _children(self) -> Array:
        mothers, fathers = self.places[self._random.integers(len(self.places), size=(2, _CHILDREN))]
        fresh = self._moves.with_one_part_of(mothers[:_FRESH], self._drawn(_FRESH))
        return np.concatenate([fresh, self._moves.children(mothers[_FRESH:], fathers[_FRESH:])])


def _evolved(space: Space, seed: int, share: float, clock: Clock) -> Design | None:
    """The layouts evolve side by side, and the worse two thirds drop out after each round."""
    rivals: list[_Evolution] = []
    for layout in _contenders(space):
        if (lattice := Lattice(space, layout)).count:
            rivals.append(_Evolution(lattice, np.random.default_rng([seed, len(rivals)])))
    while len(rivals) > 1:
        for rival in rivals:
            rival.run(share * max(_ROUND / len(rivals), _FEWEST), clock)
        rivals = sorted(rivals, key=lambda each: each.misses[0])[: int(np.ceil(len(rivals) / 3))]
    for winner in rivals:
        winner.run(share * _FINAL, clock)
        if np.isfinite(winner.misses[0]):
            return winner.lattice.evaluate(winner.places[:1], None).design()
    return None


def _contenders(space: Space) -> list[Layout]:
    """For each stage count, the first schemes with the clutch at either end: the rest rarely come nearer."""
    places: dict[int, dict[str, list[Layout]]] = {}
    for layout in space.layouts:
        places.setdefault(layout.stages, {}).setdefault(layout.scheme.name, []).append(layout)
    kept = [of_scheme for schemes in places.values() for of_scheme in list(schemes.values())[:_MOST_SCHEMES]]
    return [layout for of_scheme in kept for layout in dict.fromkeys((of_scheme[0], of_scheme[-1]))]


def _lightened(space: Space, design: Design, clock: Clock) -> Design:
    """A lighter design that fails no other check, or one that is rid of the slight failures."""
    result = evaluate(space.press, design)
    eased, cutoff_kg = failing_checks(result), float(result.mass_kg[0])
    if max(eased.values(), default=1.0) > _WORST_UTILISATION:
        return design
    if min(eased.values(), default=np.inf) < _SLIGHT:
        eased, cutoff_kg = {name: used * _SLIGHT for name, used in eased.items() if used >= _SLIGHT}, np.inf
    tolerant = space.whole.eased(Limits.easing(result, eased)) if eased else space
    search = BranchAndBound(tolerant.focused(layout_focus(result.layout)), cutoff_kg=cutoff_kg)
    found = search.run(_POLISH_EFFORT, clock).best
    return found.design if found and miss(evaluate(space.press, found.design)) < miss(result) else design


def find_nearest(
    space: Space, options: SearchOptions, clock: Clock, tell: Callable[[Phase, float], None] = lambda *_: None
) -> Nearest:
    """Without ``options.explain`` the nearest design is a rough one, and the advice is only a reason."""
    if clock.is_up:
        return Nearest(advice=with_reason(space, None, []))
    tell(Phase.FINDING_NEAREST, 0.0)
    design = _evolved(space, options.seed, 1.0 if options.explain else _QUICK_SHARE, clock)
    if design and (options.explain or evaluate(space.press, design).feasible[0]):
        design = _lightened(space, design, clock)
    if design and (found := passing(space.press, design)):
        return Nearest(found=found)
    advice = advise(space, design, clock, tell) if options.explain and not misfits(space.press) else []
    return Nearest(design, with_reason(space, design, advice))
