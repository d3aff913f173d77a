"""The verbs' arguments, read alike from the command line and from Python."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, get_args

from crankpress.model import PressError
from crankpress.optimizer.outcome import Progress, Sampler, SearchOptions
from crankpress.optimizer.study.storage import StorageError, is_url
from crankpress.studies.brief import Brief, BriefSource, read_brief, read_example
from crankpress.studies.brief.reverse_load import for_other_force
from crankpress.studies.brief.standards import Standards, StandardsSource, read_over, read_standards
from crankpress.studies.reading.fields import Field
from crankpress.studies.reading.names import Names
from crankpress.studies.reading.problems import InputError, Problems, echo, refusal

if TYPE_CHECKING:
    from optuna.samplers import BaseSampler
    from optuna.storages import BaseStorage

Location: TypeAlias = str | os.PathLike[str]

_SEED = Field("seed", kind="count", least=0, most=2**32 - 1)
_TRIALS = Field("trials", kind="count", least=1, most=100_000)
_TIME_LIMIT = Field("time_limit", unit="s", least=0, most=1e7, above=True)
_WITHIN = Field("within", least=0, most=0.5)
_SAMPLERS = Names("sampler", get_args(Sampler), {"nsga-ii": "nsga2"})


def brief_from(
    source: BriefSource | None = None,
    example: str | None = None,
    shop: Standards | None = None,
    **press: Any,
) -> Brief:
    """A brief or an example, or neither, with the given values of [press] in place of its own."""
    if source is not None and example is not None:
        raise refusal("both a brief and an example are given", "Give one of the two")
    given = {key: value for key, value in press.items() if value is not None}
    if source is None and example is None:
        if not given:
            fix = 'Give a brief, or --example open-1mn, or --force "1 MN" --stroke 130 --rate 40'
            raise refusal("no press is given", fix)
        return read_over({"press": given}, shop)
    brief = read_over(read_example(str(example)) if source is None else source, shop)
    if not given:
        return brief
    tables = brief.to_dict()
    if "nominal_underrun" in given:
        tables["press"].pop("nominal_angle", None)
    if example is not None:
        # An example's name tells its force, which may no longer hold.
        tables["press"].pop("name", None)
    changed = read_brief(tables | {"press": tables["press"] | given})
    spec, taken = for_other_force(changed.spec, brief.taken)
    return replace(changed, spec=spec, taken=taken, path=brief.path)


def brief_to_search(
    source: BriefSource | None = None,
    example: str | None = None,
    *,
    standards: StandardsSource | None = None,
    **press: Any,
) -> Brief:
    """As ``brief_from``, for a command that searches."""
    shop = read_standards(standards)
    brief = brief_from(source, example, shop, **press)
    if brief.spec.supports == "elastic":
        fix = (
            "Search with hinged supports, then give the design found to `crankpress check` with elastic ones"
        )
        raise refusal(
            "elastic supports are for `check` only", fix, key="supports", file=str(brief.path or "")
        )
    return shop.applied(brief) if shop else brief


def brief_to_check(
    source: BriefSource | None, example: str | None, *, standards: StandardsSource | None = None, **press: Any
) -> Brief:
    if source is None and example is None:
        raise refusal("no design is given", "Give a brief with a [design] table, or --example existing-press")
    shop = read_standards(standards)
    brief = brief_from(source, example, shop, **press)
    return shop.applied(brief, sizes=False) if shop else brief


def search_options(
    *,
    seed: int = 0,
    jobs: int | None = None,
    time_limit: float | str | None = None,
    prove: bool = False,
    quick: bool = False,
    explain: bool = True,
    within: float | str | None = None,
    sampler: "str | BaseSampler | None" = None,
    trials: int | None = None,
    storage: "Location | BaseStorage | None" = None,
    progress: Callable[[Progress], None] | None = None,
) -> SearchOptions:
    """The options of a search, from values as they were typed. Raises ``InputError``."""
    problems = Problems()
    read: dict[str, Any] = {}
    for key, reader, value in (
        ("seed", _SEED.read, seed),
        ("time_limit", _TIME_LIMIT.read, time_limit),
        ("within", _WITHIN.read, within),
        ("sampler", _read_sampler, sampler),
        ("trials", _TRIALS.read, trials),
        ("storage", _read_storage, storage),
    ):
        if value is not None:
            with problems.at(key):
                read[key] = reader(value)
    if trials is not None and (sampler is None or read.get("sampler") == SearchOptions.sampler):
        problems.add("only Optuna's samplers draw trials", "Add --sampler tpe", key="trials")
    # -1 is joblib's word for all cores.
    if jobs is not None and (not isinstance(jobs, Integral) or not (jobs >= 1 or jobs == -1)):
        problems.add(f"{echo(jobs)} is not a number of processes", "Write 1 or more", key="jobs")
    if prove and quick:
        problems.add("a search cannot be both quick and proven", "Leave one of the two out", key="quick")
    if progress is not None and not callable(progress):
        problems.add(f"{echo(progress)} is not a function", "Give one such as print", key="progress")
    problems.raise_any()
    return SearchOptions(
        jobs=None if jobs == -1 else jobs,
        prove=prove,
        quick=quick,
        explain=explain,
        progress=progress,
        **read,
    )


def _read_sampler(sampler: object) -> "str | BaseSampler":
    if isinstance(sampler, str):
        return _SAMPLERS.read(sampler)
    from optuna.samplers import BaseSampler

    if not isinstance(sampler, BaseSampler):
        fix = 'Give a name such as "tpe", or an object such as optuna.samplers.TPESampler()'
        raise refusal(f"{echo(sampler)} is not a sampler", fix)
    return sampler


def _read_storage(storage: object) -> "Path | str | BaseStorage":
    if isinstance(storage, str | os.PathLike):
        return str(storage) if is_url(str(storage)) else Path(storage)
    from optuna.storages import BaseStorage

    if not isinstance(storage, BaseStorage):
        fix = "Give a file's name, a database's URL, or one of optuna.storages"
        raise refusal(f"a value of type {type(storage).__name__} is not a storage", fix)
    return storage


def as_input_error(error: Exception, file: str = "") -> InputError | None:
    """The refusal that an error of the model or of a study's storage stands for, if it is one."""
    if isinstance(error, PressError):
        return refusal(error.reason, key=error.key, file=file)
    return refusal(str(error), key="storage") if isinstance(error, StorageError) else None


@contextmanager
def refusing(brief: Brief) -> Iterator[None]:
    """Raise ``InputError`` for whatever the model or the search refuses of a brief."""
    try:
        yield
    except Exception as error:
        if (refused := as_input_error(error, str(brief.path or ""))) is None:
            raise
        raise refused from None
