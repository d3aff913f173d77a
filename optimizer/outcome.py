"""What goes into a search for the lightest design, and what comes out."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from crankpress.model.basics.messages import Message

if TYPE_CHECKING:
    import optuna
    from optuna.samplers import BaseSampler
    from optuna.storages import BaseStorage

# The design variables as plain values, complete.
Design: TypeAlias = dict[str, Any]
Sampler: TypeAlias = Literal["least-bound", "tpe", "nsga2", "random"]

# A design counts as proven when nothing can be lighter by more than this share of its mass.
PROOF_GAP = 1e-3
# A proven front passes over no design that is better than a point by more than this share, and no heavier.
FRONT_TOLERANCE = 5e-3
# The gains whose price a front gives, as shares.
GAINS = (0.1, 0.2, 0.3, 0.5)


def gained(base: float, sense: str, share: float) -> float:
    """The value that is better than another by a share of it. ``sense`` is ``min`` or ``max``."""
    return base * (1 + share if sense == "max" else 1 - share)


class Phase(StrEnum):
    """What a run is doing. While it weighs the limits, a search mostly waits for a worker."""

    BOUNDING = "Bounding"
    SAMPLING = "Sampling"
    SEARCHING = "Searching"
    PROVING = "Proving"
    SIMPLIFYING = "Looking for a simpler design"
    COMPARING = "Comparing"
    WEIGHING_LIMITS = "Weighing the limits"
    FINDING_NEAREST = "Finding the nearest design"
    RELAXING = "Trying what to relax"
    ENUMERATING = "Trying every design"
    TRACING = "Tracing the front"
    CHOOSING_POINTS = "Choosing the points"
    REPORT = "report"
    RESULT = "result"


@dataclass(frozen=True)
class Progress:
    """How far a search is. ``done`` runs from 0 to 1 within each ``phase``."""

    phase: Phase
    done: float
    mass_kg: float | None = None
    lower_bound_kg: float | None = None

    @property
    def gap(self) -> float | None:
        """The share of ``mass_kg`` that a lighter design could still save, once both figures are known."""
        if self.mass_kg is None or not self.lower_bound_kg:
            return None
        return max(0.0, 1 - self.lower_bound_kg / self.mass_kg)


@dataclass(frozen=True)
class SearchOptions:
    """``storage`` is a journal file, a database URL or Optuna's own; a study found there is resumed.

    Any ``sampler`` but the default draws so many ``trials`` before the proof.

    A search ends with a proof, or else after a fixed effort; with ``prove`` it goes on, and with ``quick`` it
    ends at the first good design. Without a ``time_limit`` (in s) the outcome does not depend on ``jobs``.
    ``explain`` also searches for the alternatives, savings and sensitivities; ``on_answer`` gets the outcome
    before that. The values of a design to ``start`` from join the space, and if it passes within the brief,
    the answer is no heavier. With ``within``, it is the simplest design within that share of the least mass.
    """

    seed: int = 0
    jobs: int | None = None
    time_limit: float | None = None
    prove: bool = False
    quick: bool = False
    sampler: "Sampler | BaseSampler" = "least-bound"
    trials: int = 30
    explain: bool = True
    storage: "Path | str | BaseStorage | None" = field(default=None, repr=False)
    progress: Callable[[Progress], None] | None = None
    start: Design | None = None
    on_answer: "Callable[[Outcome], None] | None" = None
    within: float | None = None

    @property
    def sampler_name(self) -> str:
        return self.sampler if isinstance(self.sampler, str) else type(self.sampler).__name__


@dataclass(frozen=True)
class TrialStep:
    """A finished trial with the mass of its design, and then the whole search's best mass and bound.

    ``origin`` says who chose it: ``search``, ``sampler``, ``queue`` or ``user``. The bound is 0 until every
    layout has one.
    """

    number: int
    origin: str
    mass_kg: float | None
    best_kg: float | None
    lower_bound_kg: float


@dataclass(frozen=True)
class Alternative:
    """The lightest design found with one variable at a value; None where none was found."""

    variable: str
    value: float | str
    mass_kg: float | None
    design: Design | None


@dataclass(frozen=True)
class Saving:
    """The mass saved by letting one binding check pass its limit by 5 %."""

    check: str
    saved_kg: float


@dataclass(frozen=True)
class Edge:
    """A value one step beyond the usual ones, with which a design passes and is lighter."""

    variable: str
    value: float
    saved_kg: float
    note: Message


@dataclass(frozen=True)
class Sensitivity:
    """What the lightest mass does when an assumed value moves by 10 %; None where no design is found."""

    name: str
    value: float
    changed_to: float
    change_kg: float | None


@dataclass(frozen=True)
class Advice:
    """A value of the brief to relax when nothing is feasible, and the mass of a design found then."""

    key: str
    text: str
    mass_kg: float | None = None
    message: Message | None = None

    @classmethod
    def of(cls, key: str, message: Message, mass_kg: float | None = None) -> "Advice":
        text = str(message)
        return cls(key, text[0].upper() + text[1:], mass_kg, message)


@dataclass(frozen=True)
class Within:
    """The lightest design, where the answer is the simplest within a ``share`` of its mass."""

    share: float
    lightest_mass_kg: float
    lightest_design: Design
    lightest_proven: bool
    simplest_proven: bool


@dataclass
class Outcome:
    """A search's result. ``design`` has passed on the fine grid; without one, ``nearest`` fails some checks.

    No design of the space is lighter than ``lower_bound_kg``, which is infinite where none is feasible.
    ``history`` holds (designs and partial designs evaluated, mass) at each improvement. ``alternatives``
    include the best of each scheme, under the variable ``scheme``, where several were searched.
    ``unproven_by`` names the checks and parts that declare too little for the bound to be raised.
    ``space`` holds the values that were searched, and ``edges`` where their end costs mass.
    ``effort`` is the search's count of its work, in seconds of an ordinary core.
    """

    design: Design | None
    mass_kg: float | None
    lower_bound_kg: float
    study: "optuna.Study | None"
    evaluated: int = 0
    out_of_time: bool = False
    history: list[tuple[int, float]] = field(default_factory=list)
    steps: list[TrialStep] = field(default_factory=list)
    alternatives: list[Alternative] = field(default_factory=list)
    savings: list[Saving] = field(default_factory=list)
    sensitivities: list[Sensitivity] = field(default_factory=list)
    nearest: Design | None = None
    advice: list[Advice] = field(default_factory=list)
    unproven_by: list[str] = field(default_factory=list)
    space: dict[str, list[Any]] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    is_explained: bool = False
    effort: float = 0.0
    within: Within | None = None
