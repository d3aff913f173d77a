"""The runs under ``runs/``, whoever made them. No name leads out of that folder."""

import json
import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache
from pathlib import Path
from typing import Any

from crankpress.studies.brief.taken import Taken
from crankpress.studies.families.verbs import SEARCHES
from crankpress.studies.reading import limits
from crankpress.studies.reading.documents import read_document
from crankpress.studies.reading.problems import InputError, echo, refusal
from crankpress.studies.reading.text import decode, read_bytes
from crankpress.studies.results import runs
from crankpress.studies.results.origin import ORIGIN, outdated
from crankpress.studies.results.schema import json_text
from crankpress.studies.results.writing import copy, write_text
from crankpress.studies.sweeps.store import RESULTS
from crankpress.studies.workbench.asked import ASKED, Asked
from crankpress.studies.workbench.shop import Shop, kept_shop
from crankpress.studies.workbench.sweep_state import SweepState

BRIEF, STANDARDS = "brief.toml", "standards.toml"

# The mass and the gap of a search that has not ended. Its design is in the journal.
_BEST = "workbench-best.json"
# Less than this is rounding, and no better design.
_LIGHTER_KG = 0.01
_TABLE = "presses"
# A run is read and written under the names in its folder, and under these.
_BENEATH = ("charts/*", "cases/*", "case-*/*", "plan-*/*", f"{SEARCHES}/*", f"{SEARCHES}/cases/*")
_BY_NAME = {runs.DESIGN: "Design", STANDARDS: "Standards"}
_DOWNLOADS = {
    ".html": "Report",
    ".xlsx": "Workbook",
    ".docx": "Note",
    ".dxf": "Drawing",
    ".step": "Solids",
    ".toml": "Brief",
    ".csv": "Table",
    ".json": "Data",
}


def inside(name: str) -> Path:
    """The path of this name under ``runs/``. Raises ``InputError`` if there is none, or it leads out."""
    path, parts = runs.DEFAULT_PARENT / name, name.split("/")
    with suppress(OSError, ValueError, RuntimeError):
        if all(part and part[0] != "." and not {"\\", ":"} & set(part) for part in parts) and _is_ours(path):
            return path
    raise refusal(f"there is no {echo(name)} among the runs")


def _is_ours(path: Path) -> bool:
    return path.exists() and path.resolve().is_relative_to(runs.DEFAULT_PARENT.resolve())


def _is_run(folder: Path) -> bool:
    return any((folder / each).is_file() for each in (runs.RECORD, runs.RESULT, ASKED))


@dataclass(frozen=True)
class ListedRun:
    """``name`` is its folder's path from ``runs/``."""

    name: str
    folder: Path

    @classmethod
    def named(cls, name: str) -> "ListedRun":
        """Raises ``InputError``."""
        run = cls(name, inside(name))
        if not _is_run(run.folder):
            raise refusal(f"{echo(name)} is not the folder of a run")
        near = list(run.folder.iterdir())
        if any(each.is_dir() for each in near):
            near += [path for pattern in _BENEATH for path in run.folder.glob(pattern)]
        if any(each.is_symlink() and not _is_ours(each) for each in near):
            raise refusal(f"{echo(name)} holds a link that leads out of the runs")
        return run

    @classmethod
    def new(cls, title: str, asked: Asked, source: str | Path, shop: Shop | None) -> "ListedRun":
        """``source`` is a brief's text, or a table of presses."""
        folder = runs.new_folder(title)
        if isinstance(source, Path):
            copy(source, folder / f"{_TABLE}{'.xlsx' if source.suffix.lower() == '.xlsx' else '.csv'}")
        else:
            write_text(folder / BRIEF, source)
        if shop:
            write_text(folder / STANDARDS, shop.text)
            asked = replace(asked, standards_name=shop.read.name)
        asked.write(folder)
        return cls(folder.name, folder)

    @property
    def asked(self) -> Asked | None:
        """None for a run of the command line."""
        return Asked.read(self.folder)

    @property
    def command(self) -> str:
        if command := runs.stored_command(self.folder):
            return command
        if asked := self.asked:
            return asked.command
        # A result that was set aside has no record.
        return "family" if (version := self._version) and _holds_family(self.folder, version) else "size"

    @property
    def options(self) -> dict[str, Any]:
        """Those that the page has asked for. A case or a press that was opened has its parent's language."""
        if asked := self.asked:
            return asked.options
        above = Asked.read(self.folder.parent) if self.parent else None
        return {"lang": above.options["lang"]} if above and "lang" in above.options else {}

    def remember(self, **options: Any) -> None:
        """Options that hold from now on. A run of the command line keeps none."""
        if asked := self.asked:
            replace(asked, options=asked.options | options).write(self.folder)

    @property
    def shop(self) -> Shop | None:
        """The standards that were dropped for it. Raises ``InputError``."""
        if not (asked := self.asked) or not asked.standards_name:
            return None
        text = decode(read_bytes(self.folder / STANDARDS, limits.BRIEF_BYTES))
        return kept_shop(text.strip(), asked.standards_name)

    @property
    def parent(self) -> str | None:
        """The name of the run that holds this one. A folder of the user's own is none."""
        name = self.name.rpartition("/")[0]
        return name if name and _is_run(self.folder.parent) else None

    @property
    def source(self) -> Path | None:
        """The brief or the table that the page started it from."""
        paths = (self.folder / name for name in (BRIEF, f"{_TABLE}.csv", f"{_TABLE}.xlsx"))
        return next((path for path in paths if path.is_file()), None) if self.asked else None

    @property
    def result(self) -> dict[str, Any] | None:
        """Its design or its front, which is not to be changed. Raises ``InputError`` if it is damaged."""
        version = self._version
        return _result(self.folder, version) if version and self.command != "family" else None

    @property
    def family(self) -> dict[str, Any] | None:
        """Raises ``InputError`` if it is damaged."""
        return runs.stored_family(self.folder) if self._version and self.command == "family" else None

    @property
    def _version(self) -> tuple[int, int] | None:
        """What tells one stored result from the next."""
        try:
            stat = (self.folder / runs.RESULT).stat()
        except FileNotFoundError:
            return None
        return stat.st_ino, stat.st_mtime_ns

    def brief_and_taken(self) -> tuple[dict[str, Any], Taken]:
        """Its brief's tables, and what their files gave. Raises ``InputError``."""
        with suppress(InputError):
            if self.result:
                return self.result["brief"], Taken.from_dict(self.result)
        return dict(read_document(self.folder / BRIEF).values), (self.asked or Asked("size")).taken

    def own_brief(self) -> dict[str, Any]:
        """Its tables without what the dropped standards gave. Raises ``InputError``."""
        asked = self.asked
        return asked.own_brief if asked and asked.own_brief else self.brief_and_taken()[0]

    @property
    def best(self) -> dict[str, Any] | None:
        """The ``mass_kg`` and ``gap`` of a design that a search has found, and that beats the result."""
        with suppress(OSError, ValueError, TypeError, KeyError, AttributeError):
            best, stored = json.loads((self.folder / _BEST).read_bytes()), self.result or {}
            to_beat = None if "outdated" in stored else stored.get("mass_kg")
            if to_beat and "within" in stored:
                to_beat = stored["within"]["lightest_mass_kg"]
            # Another version cannot read the design from the journal.
            if not outdated(best) and (to_beat is None or best["mass_kg"] < to_beat - _LIGHTER_KG):
                return {"mass_kg": best["mass_kg"], "gap": best["gap"]}
        return None

    def note_best(self, mass_kg: float, gap: float | None) -> None:
        write_text(self.folder / _BEST, json_text({"mass_kg": mass_kg, "gap": gap, **ORIGIN}))

    def forget_best(self) -> None:
        (self.folder / _BEST).unlink(missing_ok=True)

    @property
    def answered_at(self) -> float:
        """When a result or a report was last written here, in s since the epoch; 0 if never."""
        files = (self.folder / name for name in (runs.RESULT, RESULTS, runs.REPORT))
        return max((file.stat().st_mtime for file in files if file.exists()), default=0.0)

    @property
    def has_report(self) -> bool:
        return (self.folder / runs.REPORT).exists()

    @property
    def changed(self) -> datetime:
        files = (self.folder / name for name in (runs.RESULT, runs.REPORT, RESULTS, runs.RECORD, ASKED))
        return datetime.fromtimestamp(next(file for file in files if file.exists()).stat().st_mtime)

    def downloads(self) -> list[tuple[str, str]]:
        """What each file is, and its name. A result's brief is offered even if it has no file."""
        names = {path.name for path in self.folder.glob("[!.]*.*")} - {runs.RECORD, ASKED, _BEST}
        names |= {BRIEF} if runs.RESULT in names and self.command != "family" else set()
        return [
            (_BY_NAME.get(name, kind), name)
            for suffix, kind in _DOWNLOADS.items()
            for name in sorted(names)
            if name.endswith(suffix)
        ]

    def summary(self) -> dict[str, Any]:
        """Its ``result``, ``family`` or ``sweep``'s state, and the ``fault`` if that cannot be read."""
        found: dict[str, Any] = {"result": None, "family": None, "sweep": None, "fault": ""}
        try:
            if self.command == "sweep":
                return found | {"sweep": SweepState.of(self.folder)}
            return found | {"result": self.result, "family": self.family}
        except (InputError, OSError) as error:
            return found | {"fault": str(error)}


@lru_cache(maxsize=8)
def _result(folder: Path, _version: tuple[int, int]) -> dict[str, Any]:
    return runs.stored_result(folder)


@lru_cache(maxsize=256)
def _holds_family(folder: Path, _version: tuple[int, int]) -> bool:
    with suppress(InputError):
        return bool(runs.stored_family(folder))
    return False


def listed() -> list[ListedRun]:
    """The latest first, at any depth: also cases that were opened, and results that were set aside."""

    def found() -> Iterator[ListedRun]:
        for parent, names, _ in os.walk(runs.DEFAULT_PARENT):
            # A sweep's stored cases are many, and none is a run. Nor are a family's searches.
            skipped = ("cases", "charts", SEARCHES) if _is_run(Path(parent)) else ()
            names[:] = [name for name in names if name[0] != "." and name not in skipped]
            for name in names:
                with suppress(InputError, OSError):
                    yield ListedRun.named(Path(parent, name).relative_to(runs.DEFAULT_PARENT).as_posix())

    return sorted(found(), key=lambda run: run.changed, reverse=True)
