"""``find_lightest``: the whole search for one press, from the first design to the proof and the reasons."""

import numpy as np

from crankpress.model.press import Press
from crankpress.model.schemes import SCHEMES
from crankpress.optimizer import explain
from crankpress.optimizer.allowed import Narrowing
from crankpress.optimizer.descent import Clock, Descent
from crankpress.optimizer.nearest import Nearest, find_nearest
from crankpress.optimizer.outcome import PROOF_GAP, Alternative, Outcome, Progress, SearchOptions
from crankpress.optimizer.space import Space, layout_focus
from crankpress.optimizer.storage import open_storage
from crankpress.optimizer.tree.leaves import SAME_MASS, Found, in_cheapest_materials
from crankpress.optimizer.trials import Trials, name_of, quiet_optuna

# Efforts, in seconds of an ordinary core, for each scheme by the stages of its lightest design. A search
# that improves late goes on for as long again, up to a multiple of that.
_EFFORTS, _LONGEST = (1.5, 3.0, 4.0, 7.0), 2.0
# Inner and twin pinions have looser bounds, so their schemes get more, while they are near the best.
_LOOSE_BOUNDS, _CONTENDING = 2.5, 1.05
# How long a search goes on while it has found nothing at all.
_PATIENCE, _PATIENCE_OF_A_PROOF = 8.0, 300.0
_SLICE = 0.1
# A little within the promised gap, so that rounded figures keep the promise too.
_SOUGHT_GAP = 0.98 * PROOF_GAP


class _Search:
    def __init__(self, space: Space, options: SearchOptions, trials: Trials, clock: Clock) -> None:
        self.space, self.options, self.trials, self.clock = space, options, trials, clock
        self.best: Found | None = None
        self.best_of_scheme: dict[str, Found] = {}
        self.history: list[tuple[int, float]] = []
        self.descents: list[Descent] = []
        self.lower_bound_kg = 0.0

    @property
    def evaluated(self) -> int:
        return self.trials.evaluated + sum(descent.evaluated for descent in self.descents)

    def tell(self, phase: str, done: float, lower_bound_kg: float | None = None) -> None:
        if self.options.progress:
            mass_kg = self.best.mass_kg if self.best else None
            self.options.progress(Progress(phase, min(done, 1.0), mass_kg, lower_bound_kg))

    def take(self, found: Found | None) -> None:
        if found is None:
            return
        if found.mass_kg < self.lower_bound_kg * (1 - SAME_MASS):
            self.lower_bound_kg = 0.0  # A bound that a design refutes proves nothing.
        scheme = found.design["scheme"]
        if found.is_lighter_than(self.best_of_scheme.get(scheme)):
            self.best_of_scheme[scheme] = found
        if found.is_lighter_than(self.best):
            self.best = found
            self.history.append((self.evaluated, found.mass_kg))
            self.trials.record(found)

    def descend(self) -> None:
        """Search each scheme on its own, so that each has a best design to show."""
        schemes = list(dict.fromkeys(layout.scheme.name for layout in self.space.layouts))
        for number, scheme in enumerate(schemes):
            descent = Descent(self.space.focused({"scheme": (scheme,)}), on_better=self.take)
            self.descents.append(descent)
            effort = _PATIENCE
            while descent.effort < effort and not (descent.is_finished or self.clock.is_up):
                self.tell("Searching", (number + descent.effort / effort) / len(schemes))
                before = descent.best
                if descent.run(descent.effort + _SLICE, self.clock).best is not before and descent.best:
                    usual = self._usual_effort(descent.best)
                    effort = min(max(usual, 2 * descent.effort), _LONGEST * usual)
        self.lower_bound_kg = min(descent.lower_bound_kg for descent in self.descents)

    def _usual_effort(self, found: Found) -> float:
        scheme, effort = SCHEMES[found.design["scheme"]], _EFFORTS[found.design["gear_stages"]]
        contends = self.best is not None and found.mass_kg < _CONTENDING * self.best.mass_kg
        return effort * (_LOOSE_BOUNDS if contends and (scheme.twin or not scheme.wheel_overhung) else 1)

    def sample(self) -> None:
        wanted = self.trials.left
        while self.best and self.trials.left and not self.clock.is_up:
            self.tell("Sampling", 1 - self.trials.left / wanted)
            for found in self.trials.run_round(self.best.mass_kg, self.clock):
                self.take(found)

    def prove(self) -> None:
        """Close each layout's tree. The open ones go on side by side, so that a stop leaves a fair bound."""
        bounds = self.trials.proven_bounds()
        proofs = {
            layout: Descent(self.space.focused(layout_focus(layout)), gap=_SOUGHT_GAP, on_better=self.take)
            for layout in self.space.layouts
            if name_of(layout) not in bounds
        }
        self.descents += proofs.values()
        count, searched = len(self.space.layouts), self.lower_bound_kg
        while True:
            for layout, proof in list(proofs.items()):
                proof.offer(self.best)
                bounds[name_of(layout)] = proof.lower_bound_kg
                if proof.is_finished:
                    self.trials.record_bound(layout, proof.lower_bound_kg)
                    del proofs[layout]
            self.lower_bound_kg = max(searched, min(bounds.values()))
            self.tell("Proving", 1 - len(proofs) / count, self.lower_bound_kg)
            hopeless = not self.best and sum(each.effort for each in proofs.values()) > _PATIENCE_OF_A_PROOF
            if not proofs or self.clock.is_up or hopeless:
                return
            proof = min(proofs.values(), key=lambda each: each.effort)
            proof.run(proof.effort + _SLICE, self.clock)

    def outcome(self) -> Outcome:
        options, reasons = self.options, explain.Reasons()
        nearest = Nearest() if self.best else find_nearest(self.space, options, self.clock, self.tell)
        self.take(nearest.found)
        if self.best and options.explain:
            reasons = explain.reasons(self.space, self.best, options, self.clock, self.tell)
            self.take(reasons.lighter)
            for each in reasons.alternatives:
                if each.design and each.mass_kg:
                    self.trials.record(Found(each.design, each.mass_kg))
        best = self.best and in_cheapest_materials(self.space, self.best)
        if best:
            self.trials.record(best)
        return Outcome(
            best.design if best else None,
            best.mass_kg if best else None,
            min(self.lower_bound_kg, best.mass_kg if best else np.inf),
            self.trials.study,
            self.evaluated,
            self.clock.is_up,
            self.history,
            [*self._schemes(), *reasons.alternatives],
            reasons.savings,
            reasons.sensitivities,
            nearest.design,
            nearest.advice,
        )

    def _schemes(self) -> list[Alternative]:
        names = dict.fromkeys(layout.scheme.name for layout in self.space.layouts)
        if len(names) == 1 or not self.best:
            return []
        return [explain.alternative("scheme", name, self.best_of_scheme.get(name)) for name in names]


def find_lightest(
    press: Press, narrowing: Narrowing | None = None, options: SearchOptions | None = None
) -> Outcome:
    """The lightest design of a press among those that ``narrowing`` allows.

    Raises ``PressError`` where the narrowing makes no sense, and ``StorageError``.
    """
    options = options or SearchOptions()
    clock, space = Clock.after(options.time_limit), Space(press, narrowing)
    with quiet_optuna(), open_storage(options.storage) as storage:
        search = _Search(space, options, Trials(space, options, storage), clock)
        search.descend()
        search.take(search.trials.stored_best())
        search.sample()
        if options.prove:
            search.prove()
        return search.outcome()
