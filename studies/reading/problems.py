"""What is wrong with an input, where, and what to write instead."""

import math
import re
import reprlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

_MOST_SHOWN = 50
_LONGEST_ECHO = 60


@dataclass(frozen=True)
class Problem:
    """One fault. ``place`` is a line or a cell of ``file``; ``fix`` says what to write instead."""

    cause: str
    fix: str = ""
    key: str = ""
    file: str = ""
    place: str = ""

    def __str__(self) -> str:
        where = ", ".join(filter(None, (self.file, self.place)))
        fault = ": ".join(filter(None, (where, self.key, self.cause)))
        return f"{fault}. {self.fix}" if self.fix else fault


class InputError(ValueError):
    """Bad input, with all of its problems."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:_MOST_SHOWN]]
        if len(self.problems) > _MOST_SHOWN:
            lines.append(f"... and {len(self.problems) - _MOST_SHOWN} more")
        return "\n".join(lines)


def refusal(cause: str, fix: str = "", *, key: str = "", file: str = "", place: str = "") -> InputError:
    """The error for a single problem."""
    return InputError([Problem(cause, fix, key, file, place)])


class Problems:
    """Gathers a file's problems, so that they are reported together."""

    def __init__(self, file: str = "") -> None:
        self.file = file
        self.found: list[Problem] = []

    def add(self, cause: str, fix: str = "", *, key: str = "", place: str = "") -> None:
        self.found.append(Problem(cause, fix, key, self.file, place))

    @contextmanager
    def at(self, key: str = "", place: str = "") -> Iterator[None]:
        """Keep an ``InputError`` raised inside, and locate those of its problems that have no file yet."""
        try:
            yield
        except InputError as error:
            self.found += [
                problem
                if problem.file
                else replace(problem, key=problem.key or key, file=self.file, place=problem.place or place)
                for problem in error.problems
            ]

    def raise_any(self) -> None:
        if self.found:
            raise InputError(sorted(dict.fromkeys(self.found), key=_reading_order))


def _reading_order(problem: Problem) -> tuple[str, float]:
    line = re.match(r"line (\d+)", problem.place)
    return problem.file, int(line[1]) if line else math.inf


def echo(value: object) -> str:
    """A user's value for a message: quoted, short, and free of control characters."""
    if isinstance(value, int) and value.bit_length() > 4 * _LONGEST_ECHO:
        return "a huge number"
    if not isinstance(value, str):
        return reprlib.repr(value)
    text = "".join(
        letter if letter.isprintable() else " " if letter.isspace() else "?"
        for letter in value[:_LONGEST_ECHO]
    )
    return f'"{text}..."' if len(value) > _LONGEST_ECHO else f'"{text}"'
