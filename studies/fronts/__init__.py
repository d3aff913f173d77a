"""Pareto fronts of one press.

``--help`` imports this package for its command, so each name is imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from crankpress.studies.fronts.data import front_data as front_data
    from crankpress.studies.fronts.data import read_objectives as read_objectives
    from crankpress.studies.fronts.result import FrontResult as FrontResult
    from crankpress.studies.fronts.verbs import pareto as pareto

_HOMES = {"front_data": "data", "read_objectives": "data", "FrontResult": "result", "pareto": "verbs"}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
