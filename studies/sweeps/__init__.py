"""Sweeps: many presses, each stored as soon as it is done.

Each name is imported when it is first used, so that ``--help`` and the workers start quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from crankpress.studies.sweeps.verbs import redraw as redraw
    from crankpress.studies.sweeps.verbs import sweep as sweep
    from crankpress.studies.sweeps.verbs import sweep_case as sweep_case

__all__ = ["redraw", "sweep", "sweep_case"]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.verbs"), name)
