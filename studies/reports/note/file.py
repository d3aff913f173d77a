"""``note.docx``: the chapters in the textbook's order, written without loss of a note that was edited."""

import hashlib
import warnings
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from crankpress.studies.locale import _, speaking
from crankpress.studies.reports.loading import collector_paused
from crankpress.studies.reports.note import conclusion, drive, main_shaft, opening, references
from crankpress.studies.reports.note.note import Note
from crankpress.studies.reports.style import chart_style
from crankpress.studies.results import runs
from crankpress.studies.results.upgrade import upgraded
from crankpress.studies.results.writing import replacing

_CHAPTERS = (
    opening.title_page,
    opening.abstract,
    opening.initial_data,
    main_shaft.kinematics,
    main_shaft.sizes,
    main_shaft.loads,
    main_shaft.strength,
    drive.gear_stages,
    drive.energy,
    drive.motor_and_flywheel,
    drive.clutch_and_brake,
    drive.belt_drive,
    drive.countershafts,
    drive.layout,
    conclusion.conclusion,
    references.references,
    conclusion.values_used,
)


@collector_paused()
def write_note(stored: Mapping[str, Any], folder: Path, language: str) -> Path:
    """Write a design's note into its run's folder, and return its path."""
    with speaking(language), chart_style():
        note = Note(upgraded(stored))
        for write in _CHAPTERS:
            write(note)
        note.document.finish()
        word, about = note.document.word, note.document.word.core_properties
        about.title, about.language = _("Explanatory note"), language
    about.author = about.last_modified_by = about.comments = ""
    about.created = about.modified = datetime.now(UTC)
    about.identifier = _digest(word.part.blob)
    path = folder / runs.NOTE
    if path.exists() and _is_edited(path):
        earlier = runs.set_aside(folder, [runs.NOTE])
        warnings.warn(f"{path} had been edited. That one is now in {earlier}", stacklevel=1)
    with replacing(path) as draft:
        word.save(str(draft))
    return path


def _digest(body: bytes) -> str:
    return hashlib.sha256(body).hexdigest()


def _is_edited(path: Path) -> bool:
    """A note carries the digest of its own text, which no editor keeps true."""
    with suppress(zipfile.BadZipFile, KeyError), zipfile.ZipFile(path) as file:
        return _digest(file.read("word/document.xml")).encode() not in file.read("docProps/core.xml")
    return True
