"""A sweep's folder. Every file is written whole or not at all, so there is nothing to repair after a crash.

``plan.jsonl`` has a heading and then a line for each case, in input order. ``cases/`` holds the answers by
key, and keeps those of earlier plans too. All other files are drawn from these two.
"""

import gzip
import json
import warnings
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, suppress
from itertools import islice
from pathlib import Path
from typing import Any

from crankpress.studies.reading.problems import InputError, refusal
from crankpress.studies.results import runs, writing
from crankpress.studies.results.schema import FORMAT, json_text
from crankpress.studies.sweeps.cases import Case

RESULTS, WORKBOOK, FRONTS, CHARTS = "results.csv", "results.xlsx", "fronts.csv", "charts"
# In charts/: each chart's file, section, title and caption, in the report's order.
CHART_LIST = "sweep-charts.json"

_PLAN, _CASES, _DRAFTS = "plan.jsonl", "cases", ".drafts"
_DRAWN = (RESULTS, WORKBOOK, FRONTS, runs.REPORT)
_RECORD = json_text({"format": FORMAT, "command": "sweep"})
_AGAIN = "Run the command that made it again: no finished case is repeated"


def default_folder(source: Path, command: str = "sweep") -> Path:
    """It depends on the file's name alone, so that the same command finds it again after an edit."""
    return runs.DEFAULT_PARENT / f"{source.stem}-{command}"


class Store:
    """Reading needs no lock. Write only inside ``claimed`` or ``held``."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """Hold the folder for a sweep. Raises ``InputError`` if it is busy or holds something else."""
        self.refuse_foreign()
        self.folder.mkdir(parents=True, exist_ok=True)
        with self.held():
            self.refuse_foreign()
            if runs.stored_command(self.folder) is None:
                writing.write_text(self.folder / runs.RECORD, _RECORD)
            yield

    @contextmanager
    def held(self) -> Iterator[None]:
        with runs.hold(self.folder):
            try:
                yield
            finally:
                # A killed run leaves its draft here too.
                with suppress(OSError):
                    for draft in (self.folder / _DRAFTS).iterdir():
                        draft.unlink()
                    (self.folder / _DRAFTS).rmdir()

    def refuse_foreign(self) -> None:
        if self.folder.exists() and not self.folder.is_dir():
            raise refusal("is a file, not a folder", "Name a folder with --out", file=str(self.folder))
        if runs.stored_command(self.folder) == "sweep":
            self.earlier_heading()
            return
        for name in (runs.RECORD, runs.RESULT, *_DRAWN, _PLAN, _CASES, CHARTS):
            if (self.folder / name).exists():
                cause = f"already holds {name}, which is not a sweep's"
                raise refusal(cause, "Name another folder with --out", file=str(self.folder))

    def replacing(self, name: str | Path) -> AbstractContextManager[Path]:
        """A draft to write, which then takes the place of the named file."""
        return writing.replacing(self.folder / name, self.folder / _DRAFTS)

    def set_aside(self) -> Path:
        """Move the whole sweep to a folder within this one, where it opens as any other does."""
        earlier = runs.set_aside(self.folder, (*_DRAWN, CHARTS, _CASES, _PLAN))
        writing.write_text(earlier / runs.RECORD, _RECORD)
        return earlier

    def write_plan(self, heading: Mapping[str, Any], cases: Iterable[Case]) -> None:
        """What was drawn from the last plan goes first, so that it cannot pass for this one's."""
        with self.replacing(_PLAN) as draft:
            with draft.open("w", encoding="utf-8", newline="\n") as file:
                file.write(_line({"format": FORMAT, "kind": "sweep", **heading}))
                file.writelines(_line(vars(case)) for case in cases)
            for path in (
                *(self.folder / name for name in _DRAWN),
                *self.folder.glob(f"{CHARTS}/sweep-*.svg"),
                self.folder / CHARTS / CHART_LIST,
            ):
                for each in (path, *writing.stand_ins(path)):
                    try:
                        each.unlink(missing_ok=True)
                    except PermissionError:
                        warnings.warn(f"{each} is open in another program, and is old", stacklevel=1)

    def heading(self) -> dict[str, Any]:
        """Raises ``InputError`` unless the folder holds a sweep that this version can read."""
        if (heading := self.earlier_heading()) is not None:
            return heading
        if runs.stored_command(self.folder) == "sweep":
            raise self._damaged()
        raise refusal("holds no sweep", "Run the sweep first, or name its folder", file=str(self.folder))

    def earlier_heading(self) -> dict[str, Any] | None:
        """The plan's heading, if there is a sound one."""
        try:
            with (self.folder / _PLAN).open("rb") as file:
                heading = json.loads(file.readline())
            is_newer = heading["format"] > FORMAT
        except (FileNotFoundError, NotADirectoryError, ValueError, KeyError, TypeError):
            return None
        if is_newer:
            raise refusal("was written by a newer crankpress", "Update crankpress", file=str(self.folder))
        return heading

    def cases(self) -> Iterator[Case]:
        count, expected = 0, self.heading()["count"]
        with (self.folder / _PLAN).open("rb") as file:
            for line in islice(file, 1, None):
                try:
                    case = Case(**json.loads(line))
                except (ValueError, TypeError):
                    raise self._damaged() from None
                count += 1
                yield case
        if count != expected:
            raise self._damaged()

    def put(self, record: Mapping[str, Any]) -> None:
        with self.replacing(_place(record["key"])) as draft:
            draft.write_bytes(gzip.compress(_line(record).encode(), compresslevel=6, mtime=0))

    def get(self, key: str) -> dict[str, Any] | None:
        """A stored answer. One that is damaged counts as missing: gzip's checksum tells."""
        if not key.isalnum():
            return None
        try:
            record = json.loads(gzip.decompress((self.folder / _place(key)).read_bytes()))
            return record if record["key"] == key and record["format"] <= FORMAT else None
        except (FileNotFoundError, gzip.BadGzipFile, EOFError, zlib.error, ValueError, KeyError, TypeError):
            return None

    def _damaged(self) -> InputError:
        return refusal("is missing or damaged", _AGAIN, file=str(self.folder / _PLAN))


def _place(key: str) -> Path:
    # Some file systems crawl with a hundred thousand files in one folder.
    return Path(_CASES, key[:2], f"{key}.json.gz")


def _line(data: Mapping[str, Any]) -> str:
    return json.dumps(data, allow_nan=False, separators=(",", ":")) + "\n"
