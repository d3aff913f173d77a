"""A run's folder: choosing it, holding it against other runs, and writing a result into it.

``run.json`` tells what was asked for, so that the same command may go on in a folder and no other may.
"""

import hashlib
import json
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

from crankpress.model.press.variables import MOST_STAGES
from crankpress.optimizer.study.locks import locked
from crankpress.studies.brief.toml_text import toml_text
from crankpress.studies.reading.problems import InputError, refusal
from crankpress.studies.results.origin import ORIGIN, marked, outdated
from crankpress.studies.results.schema import FORMAT, json_text, known_values, shown_design
from crankpress.studies.results.writing import copy, may_stay_held, move, stand_ins, write_text

DEFAULT_PARENT = Path("runs")
RECORD, RESULT, REPORT, JOURNAL = "run.json", "result.json", "report.html", "study.log"
DESIGN, NEAREST, ASSEMBLY, NOTE = "design.toml", "nearest.toml", "drive.step", "note.docx"
PRESSES, PLANS = "results.csv", "plans.xlsx"

_LOCK = ".busy"
# Time for a second try, after a run has just ended or a dead one's lock was cleared away.
_LOCK_WAIT_S = 0.2
# All that a run may write, its record and its journal aside.
OUTPUTS = (
    RESULT,
    REPORT,
    DESIGN,
    NEAREST,
    "design.xlsx",
    "shaft.dxf",
    "drive.dxf",
    *(f"countershaft-{number}.dxf" for number in range(1, MOST_STAGES + 1)),
    ASSEMBLY,
    NOTE,
    "charts",
    PRESSES,
    PLANS,
    "front.csv",
    "front.xlsx",
)
_OF_A_FULL_RESULT = {"format", "verdict", "press", "design", "checks", "curves", "brief", "nearest"}
_OF_A_FAMILY = {"format", "kind", "share", "presses", "plans", "suggested"}
_AGAIN = "Run the command that made it again"
_LONGEST_NAME = 60
_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d")


@dataclass(frozen=True)
class Run:
    """A folder that this process holds. ``resumed`` says that the same command has run in it before,
    and ``outdated`` that it did so with other code, whose study is of no use.
    """

    folder: Path
    resumed: bool
    outdated: bool

    @property
    def journal(self) -> Path:
        """Where the run's Optuna study is kept."""
        return self.folder / JOURNAL

    def store(self, data: Mapping[str, Any]) -> None:
        """Write a result. A different earlier one is set aside."""
        stored = self.folder / RESULT
        earlier = _read(stored)
        is_completed = _has_answer(earlier, data) and not earlier["search"].get("explained", True)
        if stored.exists() and not is_completed and earlier != json.loads(json_text(data)):
            set_aside(self.folder, OUTPUTS[::-1])
        write_text(stored, json_text(data))

    def store_answer(self, data: Mapping[str, Any]) -> None:
        """Write a search's answer ahead of its explanations, unless an earlier run has left it here."""
        if not _has_answer(_read(self.folder / RESULT), data):
            self.store(data)


@contextmanager
def claim(
    folder: Path | None,
    command: str,
    request: Any,
    *,
    name: str = "",
    resume: bool = False,
    also: Sequence[Any] = (),
) -> Iterator[Run]:
    """Hold a folder for a run. ``request`` is whatever decides the result, as JSON; only its digest is kept.

    A ``folder`` that is busy, or holds the run of another command or request, raises ``InputError``. With
    None, a new folder under ``runs/`` is called after ``name``; ``resume`` prefers one with the same request.
    A folder that was made for one of the requests in ``also`` counts as this one's. A run that ends before it
    has written anything leaves nothing behind.
    """
    digests = [
        hashlib.sha256(json.dumps(each, sort_keys=True).encode()).hexdigest() for each in (request, *also)
    ]
    records = [{"format": FORMAT, "command": command, "request": digest, **ORIGIN} for digest in digests]
    made = _missing_folders(folder or DEFAULT_PARENT)
    if folder is None:
        folder, is_new = _default_folder(_folder_name(name) or command, records if resume else [])
        made = [folder] * is_new + made
    elif folder.exists() and not folder.is_dir():
        raise refusal("is a file, not a folder", "Name a folder with --out", file=str(folder))
    elif not (folder / _LOCK).exists():
        # Refused now, a folder of the user's own is not touched at all.
        _is_resumed(folder, records)
    folder.mkdir(parents=True, exist_ok=True)
    try:
        with hold(folder):
            resumed = _is_resumed(folder, records)
            before = set(folder.iterdir()) | {folder / RECORD}
            try:
                if (earlier := _record(folder)) not in records:
                    # The request that named the folder stays, so that its own command goes on there too.
                    own = next((each for each in records if _same_request(earlier, [each])), records[0])
                    write_text(folder / RECORD, json_text(own))
                yield Run(folder, resumed, resumed and bool(outdated(earlier)))
            finally:
                if not resumed and set(folder.iterdir()) <= before:
                    (folder / RECORD).unlink(missing_ok=True)
    finally:
        # Only an empty folder can be removed.
        with suppress(OSError):
            for each in made:
                each.rmdir()


@contextmanager
def hold(folder: Path) -> Iterator[None]:
    """Keep other runs out of a folder. The lock of a process that has died does not."""
    with ExitStack() as stack:
        try:
            stack.enter_context(locked(folder / _LOCK, _LOCK_WAIT_S))
        except TimeoutError:
            fix = "Wait until it ends, or name another folder with --out"
            raise refusal("another run is working in this folder", fix, file=str(folder)) from None
        yield


def is_held(folder: Path) -> bool:
    """Whether a run is working in a folder now."""
    if not any(folder.glob(f"{_LOCK}*")):
        return False
    try:
        with locked(folder / _LOCK, 0):
            return False
    except TimeoutError:
        return True
    except OSError:
        # A dead run's lock, in a folder that may only be read.
        return False


def new_folder(name: str) -> Path:
    """Make a folder under ``runs/`` that is called after a name."""
    return _default_folder(_folder_name(name) or "run", [])[0]


def stored_command(folder: Path) -> str | None:
    """The command that has run in a folder, if any has."""
    return _record(folder).get("command")


def stored_result(folder: Path) -> dict[str, Any]:
    """A folder's design or front. Raises ``InputError``."""
    data = _stored(folder)
    if data.get("kind") == "family":
        raise refusal("holds a family of presses", f"Open its {REPORT}", file=str(folder))
    if not ("front" in data or data.keys() >= _OF_A_FULL_RESULT):
        raise _damaged(folder)
    return marked(data)


def stored_family(folder: Path) -> dict[str, Any]:
    """A folder's family. Raises ``InputError``."""
    if stored_command(folder) not in ("family", None) or not folder.is_dir():
        raise refusal("holds no family", "Run the family first, or name its folder", file=str(folder))
    if not (data := _stored(folder)).keys() >= _OF_A_FAMILY:
        raise _damaged(folder)
    return marked(data)


def _damaged(folder: Path) -> InputError:
    return refusal("is damaged, or is not a result of crankpress", _AGAIN, file=str(folder / RESULT))


def _stored(folder: Path) -> dict[str, Any]:
    """Empty if ``result.json`` is damaged."""
    path = folder / RESULT
    if not path.is_file():
        if stored_command(folder):
            raise refusal("this run has not ended", _AGAIN, file=str(folder))
        cause = f"holds no {RESULT}" if folder.is_dir() else "there is no such folder"
        raise refusal(cause, "Name the folder of a run", file=str(folder))
    data = _read(path)
    if isinstance(data.get("format"), int) and data["format"] > FORMAT:
        raise refusal("was written by a newer crankpress", "Update crankpress", file=str(path))
    return data


def design_brief(data: Mapping[str, Any]) -> str:
    """A result's design, or its nearest miss, as a brief for ``check``."""
    tables = {name: table for name, table in data["brief"].items() if name not in ("design", "sweep")}
    warning = "" if data["feasible"] else "# THIS DESIGN FAILS ITS CHECKS.\n"
    if assumed := shown_design(data).get("filled_in"):
        warning += f"# Assumed, not measured: {', '.join(assumed)}.\n"
    design = known_values(shown_design(data)["design"] or {})
    # The design is for this press, also if an operation is edited.
    tables["press"] = tables["press"] | {key: each["value"] for key, each in data.get("proposal", {}).items()}
    return f"{warning}# Edit any value and run `crankpress check` on this file.\n\n" + toml_text(
        {"press": tables["press"], "design": design} | tables
    )


def _read(file: Path) -> dict[str, Any]:
    """Empty if the file is missing or damaged."""
    try:
        data = json.loads(file.read_bytes())
    except (FileNotFoundError, ValueError, RecursionError):
        return {}
    return data if isinstance(data, dict) else {}


def _has_answer(stored: Mapping[str, Any], data: Mapping[str, Any]) -> bool:
    """Whether a stored search has this design, and has proven as much of it."""
    if not (isinstance(stored.get("search"), dict) and data.get("design")):
        return False
    return all(stored.get(key) == data.get(key) for key in ("design", "gap", *ORIGIN))


def _record(folder: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError):
        if isinstance(record := json.loads((folder / RECORD).read_bytes()), dict):
            return record
    return {}


def _same_request(one: Mapping[str, Any], others: Sequence[Mapping[str, Any]]) -> bool:
    """Whichever version it was made to."""
    return any(
        all(one.get(key) == other[key] for key in ("format", "command", "request")) for other in others
    )


def _is_resumed(folder: Path, records: Sequence[Mapping[str, Any]]) -> bool:
    """Whether the folder holds this very run. Raises ``InputError`` if it holds files of any other."""
    if _same_request(earlier := _record(folder), records):
        return True
    if found := [name for name in (*OUTPUTS, JOURNAL, RECORD) if (folder / name).exists()]:
        cause = f"already holds {found[0]}, which this run would overwrite"
        if "request" in earlier:
            cause = f"holds an earlier `{earlier.get('command')}` run with other input or options"
        raise refusal(cause, "Name another folder with --out, or move this one away", file=str(folder))
    return False


def _missing_folders(folder: Path) -> list[Path]:
    return [each for each in (folder, *folder.parents) if not each.exists()]


def _folder_name(name: str) -> str:
    """Letters, digits and hyphens only, so that no name can steer a path."""
    words = re.sub(r"[\W_]+", "-", name.lower())[:_LONGEST_NAME].strip("-")
    return f"{words}-run" if _WINDOWS_DEVICE.fullmatch(words) else words


def _default_folder(name: str, records: Sequence[Mapping[str, Any]]) -> tuple[Path, bool]:
    """The folder of this name with one of the records, or else the first free one; and whether it is new."""
    DEFAULT_PARENT.mkdir(exist_ok=True)
    if records:
        for folder in sorted(DEFAULT_PARENT.glob(f"{name}*")):
            if _same_request(_record(folder), records):
                return folder, False
    folder, numbers = DEFAULT_PARENT / name, count(2)
    while True:
        try:
            folder.mkdir()
        except FileExistsError:
            folder = DEFAULT_PARENT / f"{name}-{next(numbers)}"
        else:
            return folder, True


def set_aside(folder: Path, names: Sequence[str]) -> Path:
    """Move files to the first ``earlier-N`` that has none of them, and return that.

    Name the one that matters last: a move that was cut short then goes on into the same folder.
    """
    moved = [path for name in names for path in (*stand_ins(folder / name), folder / name) if path.exists()]
    places = (folder / f"earlier-{number}" for number in count(1))
    earlier = next(each for each in places if not any((each / path.name).exists() for path in moved))
    earlier.mkdir(exist_ok=True)
    for path in moved:
        try:
            move(path, earlier / path.name)
        except PermissionError:
            if not may_stay_held(path):
                raise
            copy(path, earlier / path.name)
            warnings.warn(f"{path} is open in another program, and is of the earlier result", stacklevel=1)
    return earlier
