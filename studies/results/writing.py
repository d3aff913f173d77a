"""Files written whole or not at all, also while another program holds the old one."""

import os
import shutil
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

# Windows replaces no open file. A virus scanner or an indexer lets go within these pauses.
_PAUSES_S = (0.05, 0.15, 0.4, 0.9)
# Excel, Word and CAD programs hold these for as long as they show them. No result is read back from them.
_HELD_FOR_LONG = (".csv", ".xlsx", ".dxf", ".step", ".docx")


@contextmanager
def replacing(target: Path, drafts: Path | None = None) -> Iterator[Path]:
    """A draft to write, in ``drafts`` or beside the target. It takes the target's place once it is on disk.

    If a table or a drawing is held open, the new one is kept under another name, with a warning.
    """
    draft = (drafts or target.parent) / f".{target.name}.part"
    try:
        draft.parent.mkdir(exist_ok=True)
        yield draft
        with draft.open("r+b") as file:
            os.fsync(file.fileno())
        target.parent.mkdir(parents=True, exist_ok=True)
        _put(draft, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(target)) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def write_text(path: Path, text: str) -> None:
    with replacing(path) as draft:
        draft.write_bytes(text.encode())


def copy(source: Path, target: Path) -> None:
    with replacing(target) as draft:
        shutil.copyfile(source, draft)


def move(source: Path, target: Path) -> None:
    """Raises ``PermissionError`` only if one of the two stays held."""
    for pause in _PAUSES_S:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


def may_stay_held(path: Path) -> bool:
    return path.suffix in _HELD_FOR_LONG


def stand_ins(target: Path) -> list[Path]:
    """The files that were written in place of this one while it was held."""
    names = (f"{target.stem}.new-[0-9]{target.suffix}", f"{target.stem}.new-[0-9][0-9]{target.suffix}")
    return [path for name in names for path in target.parent.glob(name)] if may_stay_held(target) else []


def _put(draft: Path, target: Path) -> None:
    for stale in stand_ins(target):
        with suppress(PermissionError):
            stale.unlink()
    try:
        move(draft, target)
    except PermissionError:
        if not may_stay_held(target):
            raise
        names = (target.with_suffix(f".new-{number}{target.suffix}") for number in count(1))
        move(draft, free := next(name for name in names if not name.exists()))
        warnings.warn(f"{target} is open in another program, and is old. The new one is {free}", stacklevel=1)
