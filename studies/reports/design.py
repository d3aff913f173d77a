"""The design report: one page, with the workbook, the charts and the drawings beside it."""

import re
from collections.abc import Callable, Mapping, Set
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from crankpress.model.basics import symbols
from crankpress.model.elements.induction import STARTING_TORQUE
from crankpress.studies.brief.toml_text import toml_text
from crankpress.studies.locale import ENGLISH, _, speaking
from crankpress.studies.reports import (
    analyses,
    background,
    charts,
    force_charts,
    names,
    operations,
    proposed_shaft,
    running,
    search_chart,
    tables,
    verdict,
)
from crankpress.studies.reports.curves import has_weak_parts, lettered_sections, notch_name
from crankpress.studies.reports.drawings.chart import plan_chart
from crankpress.studies.reports.drawings.files import write_drawings
from crankpress.studies.reports.drive_chart import drive_chart
from crankpress.studies.reports.loading import collector_paused
from crankpress.studies.reports.page import inline_svg, write_page
from crankpress.studies.reports.record_chart import record_chart
from crankpress.studies.reports.shaft_chart import shaft_chart
from crankpress.studies.reports.style import chart_style, svg_text
from crankpress.studies.reports.translated import translated
from crankpress.studies.reports.work_chart import work_by_rate
from crankpress.studies.reports.workbooks import write_spoken_workbook
from crankpress.studies.results.run_types import DesignResult, SensitivityData
from crankpress.studies.results.schema import by_utilisation, is_only_proposed, present, shown_design
from crankpress.studies.results.upgrade import upgraded
from crankpress.studies.results.writing import replacing, write_text

PAGE, WORKBOOK, CHARTS = "report.html", "design.xlsx", "charts"

_CHART_NAMES = (
    "force_by_angle",
    "force_by_travel",
    "work_by_rate",
    "record",
    "shaft",
    "plan",
    "drive",
    "motion",
    "masses",
    "start_up",
    "cycles",
    "history",
)
_DRAWN_IN_BACKGROUND = {"plan", "drive", "motion", "work_by_rate"}
_MOST_SENSITIVE = 3
# Figures that the page gives among the checks, the builder's needs, the gears' data or the simulation.
_STATED_ELSEWHERE = re.compile(
    r"flywheel\.run_up_s|belt\.(tension_n|test_.*|life_h)|gear_.\.((wheel|pinion)_diameter|centre_distance)_mm"
    r"|brake\.(torque_knm|stopping_time_s|overrun_deg|light_curtain_mm)|drive\.energy_per_stroke_j"
)


def design_figures(stored: Mapping[str, Any]) -> dict[str, Figure]:
    """The report's charts by name. One that the result has no data for is left out."""
    data = upgraded(stored)
    with chart_style():
        makers = chart_makers(data, running.flywheel_test(data))
        return {name: figure for name, make in makers.items() if (figure := make())}


@collector_paused()
def write_design_report(stored: Mapping[str, Any], folder: Path, language: str = ENGLISH) -> Path:
    """Write the report's files into a folder, and return the page's path."""
    with speaking(language):
        return _write_report(translated(upgraded(stored)), folder, language)


def _write_report(data: DesignResult, folder: Path, language: str) -> Path:
    shown, test = shown_design(data), running.flywheel_test(data)
    folder.mkdir(parents=True, exist_ok=True)
    others, files = (
        background.begin(_drawn, data, None, _DRAWN_IN_BACKGROUND, language),
        background.begin(_write_files, data, folder, language),
    )
    figures = _drawn(data, test, {*_CHART_NAMES} - _DRAWN_IN_BACKGROUND, language) | others()
    drawn = {name: svg for name, (svg, _title) in figures.items()}
    sheets, in_time = tables.sheets(data), shown["flywheel_warnings"]
    page = write_page(
        folder / PAGE,
        "design.html",
        data=data,
        shown=shown,
        headline=_(verdict.HEADLINES[data["verdict"]]),
        explanation=verdict.explanation(data),
        edge=verdict.edge,
        warnings=shown["warnings"] + in_time,
        in_time=in_time,
        ranked=by_utilisation(shown["checks"]),
        proof=verdict.proof(data) if data["search"] else "",
        nearest_checks=verdict.telling_checks(shown)[: verdict.NEAREST_CHECKS],
        figures={
            name: value for name, value in shown["figures"].items() if not _STATED_ELSEWHERE.fullmatch(name)
        },
        meanings=symbols.meanings,
        charts={name: inline_svg(*figure) for name, figure in figures.items()},
        force_table=tables.force_table(shown) if "force_by_angle" in drawn else None,
        has_passport=bool({"force_by_travel", "work_by_rate"} & drawn.keys()) and not is_only_proposed(data),
        weak_parts=has_weak_parts(data),
        operations=operations,
        proposal=operations.proposal(data),
        proposed_sizes=proposed_shaft.steps(data["proposed_shaft"]) if data["proposed_shaft"] else [],
        sections=lettered_sections(shown["shaft"]) if shown["shaft"] else {},
        notch_name=notch_name,
        section_letter=names.section_letter,
        parts_list=sheets["parts"],
        gears=sheets["gears"],
        test=test,
        motor={"breakdown": test.drive.breakdown if test else None, "starting": STARTING_TORQUE},
        makers_force=analyses.makers_force(data),
        work=analyses.work(shown),
        energy=analyses.energy(shown),
        jam=analyses.jam(shown),
        pitting=analyses.pitting(shown),
        energy_table=sheets["energy"],
        frame_table=analyses.frame_table(shown, bearings=False),
        sensitive=_most_sensitive(data),
        brief=toml_text(data["brief"]),
    )
    _write_charts(folder / CHARTS, drawn)
    files()
    return page


def _drawn(
    data: DesignResult, test: running.FlywheelTest | None, wanted: Set[str], language: str
) -> dict[str, tuple[str, str]]:
    """Some charts as SVG, each with its title."""
    with speaking(language), chart_style():
        made = {name: make() for name, make in chart_makers(data, test).items() if name in wanted}
        return {
            name: (svg_text(figure, name), str(figure.get_label())) for name, figure in made.items() if figure
        }


def _write_files(data: DesignResult, folder: Path, language: str) -> None:
    write_drawings(data, folder, language)
    with speaking(language), replacing(folder / WORKBOOK) as draft:
        sheets = {name: table for name, table in tables.sheets(data).items() if list(table.rows)}
        write_spoken_workbook(draft, sheets, read_back=["curves"])


def chart_makers(
    stored: Mapping[str, Any], test: running.FlywheelTest | None = None
) -> dict[str, Callable[[], Figure | None]]:
    """The report's charts, each drawn when it is called under ``chart_style``. None is no chart."""
    data = upgraded(stored)
    shown, search = shown_design(data), data["search"]
    makers: dict[str, Callable[[], Figure | None]] = {}
    if shown["curves"] and shown["curves"]["permissible_kn"]:
        makers["force_by_travel"] = partial(force_charts.force_by_travel, data)
        makers["force_by_angle"] = partial(force_charts.force_by_angle, data)
    if shown["passport"] and shown["passport"]["single_rate_rpm"]:
        makers["work_by_rate"] = partial(work_by_rate, data)
    if data["record"]:
        makers["record"] = partial(record_chart, data)
    if shown["shaft"]:
        makers["shaft"] = partial(
            shaft_chart, shown, _("Wheel") if present(shown["design"])["gear_stages"] else _("Flywheel")
        )
    if shown["solids"]:
        makers["plan"] = partial(plan_chart, shown)
    if shown["design"]:
        makers["drive"] = partial(drive_chart, data, shown)
    if shown["motion"]:
        makers["motion"] = partial(charts.motion_chart, shown["motion"])
    if any(shown["masses_kg"].values()):
        makers["masses"] = partial(charts.mass_chart, shown["masses_kg"])
    if test:
        makers["start_up"] = partial(running.start_up_chart, test)
        makers["cycles"] = partial(running.cycles_chart, test)
    if search and (search["history"] or any(trial["mass_kg"] for trial in search["trials"])):
        makers["history"] = partial(search_chart.history_chart, search)
    return makers


def _write_charts(folder: Path, drawn: Mapping[str, str]) -> None:
    """A chart of an earlier result must not stay beside this one's."""
    for name in _CHART_NAMES:
        path = folder / f"{name}.svg"
        if name in drawn:
            write_text(path, drawn[name])
        else:
            path.unlink(missing_ok=True)


def _most_sensitive(data: DesignResult) -> list[SensitivityData]:
    """A change that leaves nothing feasible comes first."""
    tried = data["search"]["sensitivities"] if data["search"] else []
    ranked = sorted(tried, key=lambda each: (each["change_kg"] is not None, -abs(each["change_kg"] or 0)))
    return ranked[:_MOST_SENSITIVE]
