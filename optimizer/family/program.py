"""A mixed-integer program with named variables, for SciPy's ``milp``."""

import math
import os
from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csc_matrix

from crankpress.optimizer.family import tuning

_INFEASIBLE = 2
_STANDARD_OUTPUT = 1


@dataclass(frozen=True)
class Solution:
    """``chosen`` are the binary variables that are 1, or None. No solution costs less than ``bound``."""

    chosen: list[Hashable] | None
    bound: float


class Program:
    """Minimises the sum of the variables times their costs, with at most so many ``counted`` ones at 1."""

    def __init__(self) -> None:
        self._columns: dict[Hashable, int] = {}
        self._costs: list[float] = []
        self._is_binary: list[bool] = []
        # The first row counts, and gets its limit in ``solve``.
        self._rows: list[dict[int, float]] = [{}]
        self._limits: list[tuple[float, float]] = [(0, 0)]

    def variable(
        self, name: Hashable, cost: float = 0.0, *, binary: bool = True, counted: bool = False
    ) -> None:
        """One that is not binary is any number from 0 up."""
        self._columns[name] = len(self._costs)
        self._costs.append(cost)
        self._is_binary.append(binary)
        if counted:
            self._rows[0][self._columns[name]] = 1

    def require(
        self, factors: Mapping[Hashable, float], least: float = -math.inf, most: float = math.inf
    ) -> None:
        self._rows.append({self._columns[name]: factor for name, factor in factors.items()})
        self._limits.append((least, most))

    def solve(self, most_counted: int) -> Solution:
        entries = [
            (factor, row, column) for row, each in enumerate(self._rows) for column, factor in each.items()
        ]
        factors, rows, columns = zip(*entries, strict=True)
        matrix = csc_matrix((factors, (rows, columns)), (len(self._rows), len(self._costs)), dtype=float)
        least, most = np.array([(-math.inf, most_counted), *self._limits[1:]]).T
        is_binary = np.array(self._is_binary)
        with _output_discarded():
            solved = milp(
                self._costs,
                integrality=is_binary.astype(int),
                bounds=Bounds(0, np.where(is_binary, 1, np.inf)),
                constraints=LinearConstraint(matrix, least, most),
                options={"mip_rel_gap": 0, "node_limit": tuning.MOST_NODES},
            )
        if solved.x is None:
            return Solution(None, math.inf if solved.status == _INFEASIBLE else 0.0)
        chosen = [name for name, at in self._columns.items() if is_binary[at] and solved.x[at] > 0.5]
        return Solution(chosen, float(solved.mip_dual_bound or 0.0))


@contextmanager
def _output_discarded() -> Iterator[None]:
    """HiGHS prints a line for its developers now and then, and standard output may be promised to JSON."""
    try:
        kept = os.dup(_STANDARD_OUTPUT)
    except OSError:
        yield
        return
    try:
        with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), _STANDARD_OUTPUT)
        yield
    finally:
        os.dup2(kept, _STANDARD_OUTPUT)
        os.close(kept)
