"""The Optuna study of a search. One process takes each trial, and branch and bound completes it.

A trial with a design is COMPLETE, at that design's mass. One without is PRUNED, and has no value. One that
was stopped or refused, or whose process died, is FAIL, and its cell is open again. These are its
``user_attrs``::

    cell, owner            the name of what it searched, and the search that took it
    design, cost, reserve  of a COMPLETE trial
    lower_bound_kg         no design of the cell is lighter; null where the cell has none at all
    search                 trial, origin, parts {number: bound}, open_kg {check: bound}, effort, evaluated
"""

import hashlib
import math
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import Any, NamedTuple

import optuna
from optuna.exceptions import UpdateFinishedTrialError
from optuna.storages import BaseStorage
from optuna.trial import BaseTrial, FrozenTrial, TrialState

from crankpress.model.basics.errors import PressError
from crankpress.model.evaluation import evaluate
from crankpress.optimizer.branching.cells import Completion
from crankpress.optimizer.branching.leaves import Found
from crankpress.optimizer.fingerprint import FINGERPRINT
from crankpress.optimizer.outcome import SearchOptions
from crankpress.optimizer.space.space import Space
from crankpress.optimizer.study.completing import measures
from crankpress.optimizer.study.drawing import has_log_sizes, record
from crankpress.optimizer.study.owners import Owners
from crankpress.optimizer.study.parameters import DERIVED, Parameters
from crankpress.optimizer.study.sampler import Origin, Proposal, general_sampler, least_bound
from crankpress.optimizer.study.storage import alone_in

STUDY_FORMAT = 3
_FINISHED = (TrialState.COMPLETE, TrialState.PRUNED)


@contextmanager
def quiet_optuna() -> Iterator[None]:
    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        yield
    finally:
        optuna.logging.set_verbosity(verbosity)


def study_name(space: Space) -> str:
    """The same press, space and code give the same name, and so share a stored study."""
    spec = space.press.spec
    problem = {
        **vars(spec),
        "name": "",
        "settings": sorted(spec.settings.items()),
        "prices": sorted(spec.prices.items()),
    }
    content = repr((FINGERPRINT, problem, sorted(space.narrowing.items()), sorted(space.joined.items())))
    return f"crankpress-{hashlib.sha256(content.encode()).hexdigest()[:16]}"


def describe(trial: BaseTrial, parameters: Parameters, done: Completion) -> None:
    """Give a trial its constraints, and the parameters and ``user_attrs`` of its design."""
    constraints = done.constraints
    if done.found:
        record(trial, parameters, parameters.of_design(done.found.design))
        attributes, constraints = measures(parameters.space.press, done.found.design)
        for name, value in attributes.items():
            trial.set_user_attr(name, value)
    for name in sorted(constraints.keys() - trial.constraints.keys()):
        trial.set_constraint(name, constraints[name])


def _stored(bound_kg: float) -> float | None:
    """JSON has no infinity."""
    return float(bound_kg) if math.isfinite(bound_kg) else None


class Running(NamedTuple):
    trial: optuna.Trial
    origin: Origin


class SampledStudy(optuna.Study):
    """The study as a general sampler sees it. One that has nothing left to draw stops it."""

    is_stopped = False

    def stop(self) -> None:
        self.is_stopped = True


class Trials:
    """One search's view of its study, which others may share. ``refresh`` brings it up to date.

    ``finished`` holds the searches' trials that have a result, in the order in which they became known here,
    and ``found`` their designs by the trial's number. ``running`` holds this search's own, by name. The
    user's trials are ``waiting`` in the queue, or are complete and ``foreign``. ``notes`` are the study's own
    ``user_attrs``. ``sampled`` is None without a general sampler.
    """

    def __init__(self, space: Space, options: SearchOptions, storage: BaseStorage) -> None:
        self.space, self._storage, self._location = space, storage, options.storage
        self.parameters = Parameters(space)
        self.finished: list[FrozenTrial] = []
        self.found: dict[int, Found] = {}
        self.running: dict[str, Running] = {}
        self.waiting: list[FrozenTrial] = []
        self.foreign: list[FrozenTrial] = []
        self.notes: dict[str, Any] = {}
        self.is_shared = False
        self._known: set[int] = set()
        self._taken: set[str] = set()
        name = study_name(space)
        with self._alone():
            # This sampler is never asked.
            idle = optuna.samplers.RandomSampler()
            self._study = optuna.create_study(
                storage=storage, study_name=name, sampler=idle, load_if_exists=True
            )
            self._owners = Owners(storage, self._study._study_id)
            self.note("format", STUDY_FORMAT)
            self.note("latest search", self._owners.name)
            self.refresh()
            sampler = general_sampler(options, len(self._study.get_trials(deepcopy=False)))
            self.sampled = SampledStudy(name, self._study._storage, sampler) if sampler else None
        if self._location is not None:
            self._owners.start_beating()

    def _alone(self) -> AbstractContextManager[None]:
        return alone_in(self._storage, self._location)

    def note(self, key: str, value: Any) -> None:
        self._study.set_user_attr(key, value)
        self.notes[key] = value

    def is_own(self, trial: FrozenTrial) -> bool:
        return trial.user_attrs.get("owner") == self._owners.name

    def refresh(self) -> None:
        """Read what is new, and open the cells of the processes that are gone."""
        trials = self._study.get_trials(deepcopy=False)
        if self._location is not None:
            # After the trials, so that no trial is known before the notes that it rests on.
            self.notes = self._storage.get_study_user_attrs(self._study._study_id).copy()
        self.waiting = [trial for trial in trials if trial.state == TrialState.WAITING]
        self._watch(
            [each for each in trials if each.state == TrialState.RUNNING and "cell" in each.user_attrs]
        )
        for trial in trials:
            if trial.state in _FINISHED and trial.number not in self._known:
                self._known.add(trial.number)
                if self._is_of_a_search(trial):
                    self.finished.append(trial)
                    if not self.is_own(trial) and (found := self._checked(trial)):
                        self.found[trial.number] = found
                elif trial.state == TrialState.COMPLETE:
                    self.foreign.append(trial)
        self.is_shared |= self.notes["latest search"] != self._owners.name

    def _watch(self, running: list[FrozenTrial]) -> None:
        others = [trial for trial in running if not self.is_own(trial)]
        gone = self._owners.gone({trial.user_attrs.get("owner", "") for trial in others})
        # Even those that another search has given up are still worked on here.
        self._taken = set(self.running)
        for trial in others:
            if trial.user_attrs.get("owner", "") in gone:
                self._fail(trial.number)
            else:
                self._taken.add(trial.user_attrs["cell"])
                self.is_shared = True

    def _is_of_a_search(self, trial: FrozenTrial) -> bool:
        """A user may copy trials from another press's study, or enqueue a trial's ``user_attrs``."""
        search = trial.user_attrs.get("search")
        return isinstance(search, dict) and search.get("trial") == self._address(trial.number)

    def _address(self, number: int) -> str:
        return f"{self._study.study_name}/{number}"

    def _checked(self, trial: FrozenTrial) -> Found | None:
        """A stored figure is never taken on trust."""
        if trial.state == TrialState.COMPLETE:
            with suppress(KeyError, PressError):
                result = evaluate(self.space.press, trial.user_attrs["design"])
                if result.feasible[0] and not result.unchecked:
                    return Found(result.design(), float(result.mass_kg[0]))
        return None

    def _fail(self, number: int) -> None:
        # Its owner, or a third process, may have been quicker.
        with suppress(UpdateFinishedTrialError, ValueError):
            self._study.tell(number, state=TrialState.FAIL, skip_if_finished=True)

    def ask(self, wanted: Callable[[], list[Proposal]]) -> str | None:
        """Begin one of the trials that are wanted and that nobody works on, and give its name."""
        with self._alone():
            self.refresh()
            if not (free := [each for each in wanted() if each.name not in self._taken]):
                return None
            proposal = least_bound(free)
            attributes = {"owner": self._owners.name, "cell": proposal.name}
            if proposal.origin in (Origin.SAMPLER, Origin.QUEUE):
                study = self.sampled if self.sampled and proposal.origin == Origin.SAMPLER else self._study
                self.running[proposal.name] = Running(trial := study.ask(), proposal.origin)
                for key, value in attributes.items():
                    trial.set_user_attr(key, value)
            else:
                known = (*self.parameters.values, *DERIVED)
                params = {name: value for name, value in proposal.params.items() if name in known}
                self.running[proposal.name] = Running(self._new_trial(params, attributes), proposal.origin)
        return proposal.name

    def _new_trial(self, params: dict[str, Any], attributes: dict[str, Any]) -> optuna.Trial:
        """``Study.ask`` would hand out a trial that a user has enqueued."""
        template = optuna.trial.create_trial(
            state=TrialState.RUNNING,
            params=params,
            distributions=self.parameters.distributions(params, log=has_log_sizes(self._study)),
            user_attrs=attributes,
        )
        study = self._study
        return optuna.Trial(study, study._storage.create_new_trial(study._study_id, template))

    def tell(self, name: str, done: Completion) -> None:
        """Store a trial's result. If another search has given the trial up meanwhile, a new one holds it."""
        trial, origin = self.running[name]
        while not self._finish(trial, origin, done):
            with self._alone():
                trial = self._new_trial(trial.params, {"owner": self._owners.name, "cell": name})
                self.running[name] = Running(trial, origin)
        del self.running[name]
        if done.found:
            self.found[trial.number] = done.found
        self.refresh()

    def _finish(self, trial: optuna.Trial, origin: Origin, done: Completion) -> bool:
        """False if the trial has been given up."""
        found = done.found
        bound_kg = min([*done.parts.values(), *done.open_kg.values(), found.mass_kg if found else math.inf])
        search = {
            "trial": self._address(trial.number),
            "origin": origin.value,
            "parts": {str(part): _stored(kg) for part, kg in done.parts.items()},
            "open_kg": done.open_kg,
            "effort": done.effort,
            "evaluated": done.evaluated,
        }
        try:
            trial.set_user_attr("lower_bound_kg", _stored(bound_kg))
            trial.set_user_attr("search", search)
            describe(trial, self.parameters, done)
            state = TrialState.COMPLETE if found else TrialState.PRUNED
            told = trial.study.tell(trial, found.mass_kg if found else None, state, skip_if_finished=True)
        except UpdateFinishedTrialError:
            return False
        return told.state == state

    def give_up(self, name: str) -> None:
        self._fail(self.running.pop(name).trial.number)

    def close(self) -> None:
        """Leave no trial running."""
        self._owners.close()
        for name in list(self.running):
            self.give_up(name)

    def copy(self) -> optuna.Study:
        """The study in memory, where it outlives the storage."""
        storage = optuna.storages.InMemoryStorage()
        study = optuna.create_study(storage=storage, study_name=self._study.study_name)
        for trial in self._study.get_trials(deepcopy=False):
            if trial.state.is_finished():
                # ``add_trial`` would refuse a user's own trial whose enqueued value is out of its range.
                storage.create_new_trial(study._study_id, trial)
        for key, value in self.notes.items():
            study.set_user_attr(key, value)
        return study
