"""The tables that bounds are read from. Each is built once, and shared by every search that it is true for.

A table declares its ``Inputs``. Two searches share it exactly when they agree in those.
"""

from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

T = TypeVar("T")
Owner = TypeVar("Owner")
Arguments = ParamSpec("Arguments")

# The limits that the steps of a front make harder.
FRONT_LIMITS = ("reserve", "belt_life", "size", "underrun")


class UndeclaredInput(LookupError):
    """A table reads a variable that it does not declare, so a search with other values might be given it."""


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """All that can differ between two searches of one brief and change a table.

    Attributes:
        variables: The design variables whose values it reads. To read another one is an error.
        parts: The parts whose checks it applies, since a search may ease those. None stands for all.
        limits: Those of ``FRONT_LIMITS`` that enter it.
        any_force: Whether it also serves a search for a higher rated force than the brief's.
    """

    variables: Collection[str]
    parts: Collection[str] | None = None
    limits: Collection[str] = FRONT_LIMITS
    any_force: bool = False


def remembered(
    method: Callable[Concatenate[Owner, Arguments], T],
) -> Callable[Concatenate[Owner, Arguments], T]:
    """Keep a method's answers in its own object, so that they are freed with it. Arguments go by place."""
    name = f"_answers_of{method.__name__}"

    @wraps(method)
    def remembering(self: Any, *arguments: Hashable) -> T:
        answers = self.__dict__.setdefault(name, {})
        if arguments not in answers:
            answers[arguments] = method(self, *arguments)  # type: ignore[arg-type, call-arg]
        return answers[arguments]

    return remembering  # type: ignore[return-value]
