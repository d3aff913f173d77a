"""Pages, charts, workbooks, drawings and notes, made from the plain data of ``result.json``.

Each name here needs matplotlib, and is imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from crankpress.studies.reports.loading import collector_paused, import_matplotlib

if TYPE_CHECKING:
    from crankpress.studies.reports.design import design_figures as design_figures
    from crankpress.studies.reports.design import write_design_report as write_design_report
    from crankpress.studies.reports.front import write_front_report as write_front_report
    from crankpress.studies.reports.note.file import write_note as write_note

_HOMES = {
    "write_design_report": "design",
    "design_figures": "design",
    "write_front_report": "front",
    "write_note": "note.file",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    with collector_paused():
        import_matplotlib()
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
