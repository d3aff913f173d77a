"""What people do with crankpress: size, check and compare presses, and report on them.

Each name is imported when it is first used, so that the command line starts quickly. The names in
``__all__`` are the public ones; the modules behind them may change.
"""

import warnings
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from crankpress.studies.calculators import element as element
    from crankpress.studies.families.verbs import family as family
    from crankpress.studies.fronts.verbs import pareto as pareto
    from crankpress.studies.reading.problems import InputError as InputError
    from crankpress.studies.result import Result as Result
    from crankpress.studies.sweeps.verbs import sweep as sweep
    from crankpress.studies.sweeps.verbs import sweep_case as sweep_case
    from crankpress.studies.verbs import check as check
    from crankpress.studies.verbs import init as init
    from crankpress.studies.verbs import objective as objective
    from crankpress.studies.verbs import report as report
    from crankpress.studies.verbs import size as size

# In a notebook, importing Optuna makes tqdm ask for widgets. None of its bars is ever shown.
warnings.filterwarnings("ignore", "IProgress not found")

# No module of this package may bear one of these names: importing it would hide the function.
_HOMES = {
    "size": "verbs",
    "check": "verbs",
    "pareto": "fronts.verbs",
    "sweep": "sweeps.verbs",
    "sweep_case": "sweeps.verbs",
    "family": "families.verbs",
    "init": "verbs",
    "report": "verbs",
    "objective": "verbs",
    "element": "calculators",
    "InputError": "reading.problems",
    "Result": "result",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
