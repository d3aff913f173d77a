"""A front's own study, beside that of its lightest design: its points, and what it needs after a stop."""

import hashlib
import math
import warnings
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

import optuna
from optuna.exceptions import ExperimentalWarning
from optuna.storages import BaseStorage
from optuna.study import StudyDirection
from optuna.trial import FrozenTrial

from crankpress.model.basics.units import Array
from crankpress.optimizer.outcome import Design
from crankpress.optimizer.pareto.objectives import OBJECTIVES
from crankpress.optimizer.pareto.staircase import Step, checked_step
from crankpress.optimizer.space.space import Space
from crankpress.optimizer.study.completing import measures
from crankpress.optimizer.study.parameters import Parameters
from crankpress.optimizer.study.trials import quiet_optuna, study_name

CHECKPOINT_FORMAT = 2
_CHECKPOINT, _STEP = "crankpress:checkpoint", "crankpress:step:"


@dataclass
class Checkpoint:
    """A search after some whole ``steps``. ``explored`` holds the scores that were constrained so far.

    ``archives`` has, for each layout, the names of the variables and a row of values for each design.
    Every design is checked again when it is read.
    """

    lightest: Design
    steps: int = 0
    explored: list[list[float]] = field(default_factory=list)
    archives: list[tuple[list[str], list[list[float | str]]]] = field(default_factory=list)


class FrontStudy:
    """A multi-objective study. A checkpoint or a proof's step is one record, so a torn one costs little."""

    def __init__(
        self, storage: BaseStorage, space: Space, objectives: Sequence[str], seed: int, prove: bool
    ) -> None:
        request = hashlib.sha256(
            repr((CHECKPOINT_FORMAT, tuple(objectives), seed, prove)).encode()
        ).hexdigest()
        self._storage, self._space, self._objectives = storage, space, list(objectives)
        self._name = f"{study_name(space)}-front-{request[:8]}"
        self._study = self._opened(storage)
        self._points: list[FrozenTrial] = []

    def _opened(self, storage: BaseStorage | None) -> optuna.Study:
        senses = [OBJECTIVES[name].sense for name in self._objectives]
        directions = [
            StudyDirection.MINIMIZE if each == "min" else StudyDirection.MAXIMIZE for each in senses
        ]
        study = optuna.create_study(
            storage=storage, study_name=self._name, directions=directions, load_if_exists=True
        )
        if not study.metric_names:
            with warnings.catch_warnings(action="ignore", category=ExperimentalWarning):
                study.set_metric_names(self._objectives)
        return study

    def last_checkpoint(self) -> Checkpoint | None:
        stored = self._storage.get_study_system_attrs(self._study._study_id).get(_CHECKPOINT)
        return Checkpoint(**stored["state"]) if stored else None

    def save_checkpoint(self, state: Checkpoint) -> None:
        stored: dict[str, Any] = {"format": CHECKPOINT_FORMAT, "state": asdict(state)}
        self._storage.set_study_system_attr(self._study._study_id, _CHECKPOINT, stored)

    def stored_steps(self, name: str) -> dict[float, Step]:
        """Those of a proof of this objective, by their limits. Every design is checked again."""
        stored = self._storage.get_study_system_attrs(self._study._study_id)
        steps = [each for key, each in stored.items() if key.startswith(_STEP)]
        return {
            limit: checked_step(self._space, name, limit, math.inf if bound_kg is None else bound_kg, design)
            for limit, bound_kg, design in steps
        }

    def save_step(self, step: Step) -> None:
        stored = [step.limit, step.bound_kg if math.isfinite(step.bound_kg) else None, step.design]
        self._storage.set_study_system_attr(self._study._study_id, f"{_STEP}{step.limit!r}", stored)

    def add_points(self, found: list[Design], values: Array) -> None:
        """An earlier run may have stored some of them."""
        parameters = Parameters(self._space)
        self._points = [_point(parameters, *each) for each in zip(found, values.tolist(), strict=True)]
        stored = [trial.user_attrs.get("design") for trial in self._study.get_trials(deepcopy=False)]
        self._study.add_trials(point for point in self._points if point.user_attrs["design"] not in stored)

    def in_memory(self, found: list[Design]) -> optuna.Study:
        """A copy that outlives the storage, with these of the points that were added."""
        with quiet_optuna():
            study = self._opened(None)
        study.add_trials(point for point in self._points if point.user_attrs["design"] in found)
        return study


def _point(parameters: Parameters, design: Design, values: list[float]) -> FrozenTrial:
    params = parameters.of_design(design)
    attributes, constraints = measures(parameters.space.press, design)
    return optuna.trial.create_trial(
        values=values,
        params=params,
        distributions=parameters.distributions(params),
        user_attrs=attributes,
        constraints=constraints,
    )
