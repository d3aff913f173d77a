"""How a brief narrows a design variable."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Range:
    """The standard sizes from ``least`` to ``most``. An open end keeps the default space's."""

    least: float | None = None
    most: float | None = None


# A tuple lists the values, standard or not; one value fixes the variable.
Allowed: TypeAlias = tuple[float, ...] | tuple[str, ...] | Range
Narrowing: TypeAlias = Mapping[str, Allowed]
