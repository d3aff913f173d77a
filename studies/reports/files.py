"""The files that follow from a result, written into its run's folder."""

from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from crankpress.studies import reports
from crankpress.studies.locale import ENGLISH, LANGUAGES
from crankpress.studies.reading.names import Names
from crankpress.studies.reading.problems import Problems, refusal
from crankpress.studies.reports.spreadsheets import write_csv
from crankpress.studies.reports.tables import FRONT_TABLE, front_table
from crankpress.studies.results import runs
from crankpress.studies.results.schema import shown_design
from crankpress.studies.results.upgrade import upgraded
from crankpress.studies.results.writing import replacing, write_text

_LANGUAGES = Names("language", LANGUAGES, {"ua": "uk", "english": "en", "ukrainian": "uk", "russian": "ru"})


@dataclass(frozen=True)
class Extras:
    """What a design gets besides its report, and the language of all that is drawn."""

    step: bool = False
    note: bool = False
    language: str = ENGLISH


NO_EXTRAS = Extras()


def read_language(typed: str) -> str:
    """Raises ``InputError``."""
    problems = Problems()
    with problems.at("lang"):
        language = _LANGUAGES.read(typed)
    problems.raise_any()
    return language


def extras_for(
    folder: object = True, *, step: bool = False, note: bool = False, lang: str = ENGLISH
) -> Extras:
    """From the values as they were typed, before any work is done. Raises ``InputError``."""
    language = read_language(lang)
    if folder is None and (step or note):
        cause = f"{'step' if step else 'note'}=True writes a file, so it needs a folder"
        raise refusal(cause, 'Name one: out="my-press"')
    if step:
        _require_cad()
    return Extras(step, note, language)


def finish(
    run: runs.Run, data: Mapping[str, Any], report: bool, extras: Extras = NO_EXTRAS
) -> dict[str, Any]:
    """Store a result, then draw it. Returns the result as it is stored."""
    run.store(data)
    draw(data, run.folder, report=report, extras=extras)
    return dict(data)


def draw(data: Mapping[str, Any], folder: Path, *, report: bool = True, extras: Extras = NO_EXTRAS) -> None:
    """Write the design as a brief, or the front as a table; the report; the note; and the STEP assembly."""
    is_front = "front" in data
    if not is_front and shown_design(data)["design"]:
        brief = folder / (runs.NEAREST if data["nearest"] else runs.DESIGN)
        # One that is there came from the same result, and the user may have edited it since.
        if not brief.exists():
            write_text(brief, runs.design_brief(data))
    if is_front:
        with replacing(folder / FRONT_TABLE) as draft:
            write_csv(draft, front_table(data))
    if report and is_front:
        reports.write_front_report(data, folder, extras.language)
    elif report:
        reports.write_design_report(data, folder, extras.language)
    if extras.note and not is_front:
        reports.write_note(data, folder, extras.language)
    if extras.step and has_assembly(data):
        from crankpress.studies.reports.drawings.step import write_step

        with replacing(folder / runs.ASSEMBLY) as draft:
            write_step(draft, upgraded(data))


def has_assembly(data: Mapping[str, Any]) -> bool:
    """All solids are placed from the main shaft."""
    return "front" not in data and bool(shown_design(data)["shaft"])


def _require_cad() -> None:
    """A STEP file needs OpenCASCADE."""
    try:
        import_module("crankpress.studies.reports.drawings.step")
    except ImportError as error:
        fix = 'Install the extra cad, about 0.4 GB: pip install "crankpress[cad]", or ".[cad]" in its source'
        if not isinstance(error, ModuleNotFoundError):
            fix = "On Debian or Ubuntu it needs a library of the system: apt install libgl1"
        raise refusal(f"--step needs OpenCASCADE: {error}", fix) from None
