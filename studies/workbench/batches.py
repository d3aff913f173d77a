"""The presses of a sweep or a family: from the form before it starts, and from its folder afterwards."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from crankpress.studies.brief.toml_text import toml_text
from crankpress.studies.families.request import FamilyRequest, read_family
from crankpress.studies.reading.problems import InputError, Problems, refusal
from crankpress.studies.results.origin import ORIGIN
from crankpress.studies.results.schema import present
from crankpress.studies.sweeps.cases import Case, Cases, read_cases
from crankpress.studies.sweeps.method import Method
from crankpress.studies.sweeps.running import refuse_if_all_bad
from crankpress.studies.sweeps.store import Store
from crankpress.studies.sweeps.verbs import read_request
from crankpress.studies.workbench.asked import Asked
from crankpress.studies.workbench.folders import BRIEF, ListedRun
from crankpress.studies.workbench.options import command_of, effort, options_of
from crankpress.studies.workbench.shop import NAMELESS, Shop
from crankpress.studies.workbench.typed import Typed


@dataclass(frozen=True)
class Batch:
    """A sweep or a family as it is typed. ``given`` is its table, or its brief's tables."""

    cases: Cases
    given: Path | dict[str, Any]
    asked: Asked
    shop: Shop | None

    @classmethod
    def of(cls, typed: Typed) -> "Batch":
        """Raises ``InputError``."""
        problems, shop = Problems(), None
        with problems.at():
            options = options_of(typed)
        with problems.at():
            shop = typed.shop()
        with problems.at():
            given, asked = _table(typed) if typed["option"].get("source") == "table" else _ranges(typed)
            cases = read_cases(given, shop.read if shop else None)
        problems.raise_any()
        batch = cls(cases, given, replace(asked, options=options), shop)
        return replace(batch, cases=batch._as_family()) if asked.command == "family" else batch

    @property
    def method(self) -> Method:
        return Method(self.asked.options.get("task", "size"))

    @property
    def source(self) -> Path | str:
        """What its folder keeps."""
        return self.given if isinstance(self.given, Path) else toml_text(self.given)

    @property
    def title(self) -> str:
        name = Path(self.asked.table_name).stem or self.cases.title or " ".join(self.cases.swept)
        return f"{name} {self.asked.command}"

    def refuse_if_all_bad(self) -> None:
        try:
            refuse_if_all_bad(self.cases, self.method)
        except InputError as error:
            raise self._beside_its_cases(error) from None

    def _as_family(self) -> Cases:
        try:
            return _with_shops_name(_family(self.given, self.asked, self.shop).cases, self.shop)
        except InputError as error:
            raise self._beside_its_cases(error) from None

    def _beside_its_cases(self, error: InputError) -> InputError:
        key = "table" if self.asked.table_name else "sweep"
        return InputError(replace(each, key=each.key or key) for each in error.problems)


def _table(typed: Typed) -> tuple[Path, Asked]:
    if "table" not in typed["file"]:
        raise refusal("there is no table yet", "Drop one here", key="table")
    path = typed.uploads.path(typed["file"]["table"])
    if path.suffix.lower() in (".toml", ".json"):
        raise refusal("this is a brief, not a table", "Give it to “Open a brief”", key="table")
    return path, Asked(command_of(typed), table_name=typed.uploads.by_name(path.name))


def _ranges(typed: Typed) -> tuple[dict[str, Any], Asked]:
    problems, command = Problems(), command_of(typed)
    tables, taken = typed.tables(problems)
    with problems.at():
        tables["sweep"] = typed.sweep()
        if not tables["sweep"]:
            raise refusal("nothing is varied yet", "Choose what to vary, and its values", key="sweep")
        if command == "family" and "quantity" in typed["option"]:
            tables["sweep"]["quantity"] = typed["option"]["quantity"].replace(";", " ").split()
        if problems.found:
            # What is missing from the tables must hide no other slip.
            read_cases(tables)
    problems.raise_any()
    return {name: table for name, table in tables.items() if table}, Asked(command, taken=taken)


def stored_sweep(run: ListedRun, asked: Asked) -> tuple[Cases, Method]:
    """Raises ``InputError``."""
    options = asked.options
    if not run.source:
        cases, method = _as_planned(Store(run.folder))
        return cases, replace(method, time_limit=options.get("time_limit", method.time_limit))
    cases, method, _ = read_request(
        run.source,
        options.get("task"),
        options.get("objectives"),
        seed=0,
        jobs=None,
        standards=run.shop.tables if run.shop else None,
        within=options.get("within"),
        **effort(options),
    )
    return _as_known(cases, run, asked), method


def stored_family(run: ListedRun, asked: Asked) -> FamilyRequest:
    """Raises ``InputError``."""
    request = _family(present(run.source), asked, run.shop)
    return replace(request, cases=_as_known(request.cases, run, asked))


def _family(source: Path | Mapping[str, Any], asked: Asked, shop: Shop | None) -> FamilyRequest:
    options, standards = asked.options, shop.tables if shop else None
    return read_family(
        source, options.get("share", ""), standards=standards, seed=0, jobs=None, **effort(options)
    )


def _as_known(cases: Cases, run: ListedRun, asked: Asked) -> Cases:
    """The folder holds copies of the files, but the user knows them by their own names."""
    cases = _with_shops_name(replace(cases, notes=(*asked.taken.lines(), *cases.notes)), run.shop)
    if not asked.table_name:
        return replace(cases, title=run.name) if cases.title == BRIEF else cases
    path = str(run.source)

    def make(index: int) -> Case:
        case = cases.make(index)
        return replace(case, problem=case.problem.replace(path, asked.table_name))

    return replace(cases, title=asked.table_name, make=make)


def _with_shops_name(cases: Cases, shop: Shop | None) -> Cases:
    if not shop:
        return cases
    notes = tuple(note.replace(f"of {NAMELESS}.", f"of {shop.read.name}.") for note in cases.notes)
    return replace(cases, standards=shop.read, notes=notes)


def _as_planned(store: Store) -> tuple[Cases, Method]:
    """A sweep of the command line has its table elsewhere, but its plan holds every case."""
    heading, planned = store.heading(), list(store.cases())
    method: dict[str, Any] = {key: value for key, value in heading["method"].items() if key not in ORIGIN}
    method["objectives"] = tuple(method["objectives"])
    cases = Cases(heading["title"], len(planned), planned.__getitem__, tuple(heading["swept"]))
    return replace(cases, notes=tuple(heading.get("notes", ()))), Method(**method)
