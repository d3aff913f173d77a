"""What is done with each case of a sweep, and the key under which its answer is kept."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from crankpress.model import MODEL_VERSION
from crankpress.optimizer.fingerprint import FINGERPRINT
from crankpress.studies.reading.names import Names

TASKS = Names("task", ("size", "check", "pareto"), {"front": "pareto"})

_STOP_WITHOUT_LIMIT_S = 3600.0
_GRACE_S = 60.0
_KEY_LENGTH = 32


@dataclass(frozen=True)
class Method:
    """``time_limit`` is of one case's search, in s."""

    task: str = "size"
    seed: int = 0
    prove: bool = False
    objectives: tuple[str, ...] = ()
    time_limit: float | None = None
    quick: bool = False
    within: float | None = None
    model_version: int = MODEL_VERSION
    fingerprint: str = FINGERPRINT

    @property
    def stop_after_s(self) -> float:
        """A search heeds its time limit by itself. A case that is still running by this time has hung."""
        return _STOP_WITHOUT_LIMIT_S if self.time_limit is None else 2 * self.time_limit + _GRACE_S

    def key(self, brief: Mapping[str, Any]) -> str:
        """A digest of all that decides an answer. A search that ends in time owes nothing to its limit."""
        search: list[Any] = (
            [] if self.task == "check" else [self.seed, self.prove, self.quick, self.objectives]
        )
        if self.within is not None:
            search.append(self.within)
        return key_of([self.fingerprint, self.task, search, brief])


def key_of(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:_KEY_LENGTH]
