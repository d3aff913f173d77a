"""The report's charts, and the little that only a page draws. Most of it runs in a helper's process."""

import threading
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from markupsafe import Markup
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.textpath import TextToPath

from crankpress.model import Press
from crankpress.model.basics.units import KN
from crankpress.model.press.schemes import SCHEMES
from crankpress.studies import verbs
from crankpress.studies.arguments import refusing
from crankpress.studies.brief import Brief, read_example
from crankpress.studies.families.verbs import open_press, stored_family
from crankpress.studies.reports import force_charts, running, style
from crankpress.studies.reports.design import chart_makers
from crankpress.studies.reports.loading import collector_paused
from crankpress.studies.reports.page import inline_svg
from crankpress.studies.reports.record_chart import record_chart
from crankpress.studies.reports.schemes_page import sketch_of
from crankpress.studies.results.data import design_data, single_design
from crankpress.studies.results.run_types import OperationData
from crankpress.studies.results.schema import present
from crankpress.studies.sweeps.store import Store
from crankpress.studies.sweeps.verbs import open_case

# The report's charts by when they are drawn: at each key, side by side in two processes; a moment later;
# and the passport and all others on request.
FORCE, SHAFT, DRAWINGS = ("force_by_angle",), ("shaft",), ("plan", "drive")
PASSPORT = ("force_by_travel", "work_by_rate")

# Matplotlib measures each text anew for each chart, which is a seventh of a chart's time.
RendererSVG.get_text_width_height_descent = staticmethod(  # type: ignore[method-assign]
    lru_cache(maxsize=4096)(TextToPath().get_text_width_height_descent)
)

_ONE_AT_A_TIME = threading.RLock()


@contextmanager
def alone() -> Iterator[None]:
    """Matplotlib's settings are shared by all threads."""
    with _ONE_AT_A_TIME, collector_paused():
        yield


def charts(
    data: Mapping[str, Any], names: Collection[str], test: Any = None, salt: str = ""
) -> dict[str, Markup]:
    """``salt`` keeps their ids apart from those of the same charts of another result."""
    with alone(), style.chart_style():
        figures = {name: make() for name, make in chart_makers(data, test).items() if name in names}
        return {name: _inline(figure, name + salt) for name, figure in figures.items() if figure}


def drawings(brief: Brief) -> dict[str, Markup]:
    return charts(what_if_data(brief), DRAWINGS)


def other_charts(brief: Brief) -> dict[str, Markup]:
    data = what_if_data(brief)
    test = running.flywheel_test(data)
    return charts(data, chart_makers(data, test).keys() - {*FORCE, *SHAFT, *DRAWINGS, *PASSPORT}, test)


def what_if_data(brief: Brief, *, may_be_empty: bool = False) -> dict[str, Any]:
    """What ``check`` answers, without the rating, capacity, deflections and the operations' own answers.

    Raises ``InputError``.
    """
    with refusing(brief):
        return design_data(
            brief, single_design(brief), extras=False, may_be_empty=may_be_empty, judge_operations=False
        )


def rated(brief: Brief) -> dict[str, Any]:
    """The rating takes too long to follow each key."""
    return verbs.check(brief).to_dict()


def passport(brief: Brief) -> tuple[dict[str, Any], dict[str, Markup]]:
    """A result with all that its passport needs, and that passport's charts."""
    with refusing(brief):
        data = design_data(brief, single_design(brief))
    return data, charts(data, PASSPORT)


def load_graph(press: Press, record: Mapping[str, Any] | None) -> Markup:
    graph = {"travel_mm": list(press.load_graph.travels), "force_kn": list(press.load_graph.forces / KN)}
    with alone(), style.chart_style():
        figure = record_chart({"record": record or {"traces": []}, "load_graph": graph})
        (axes,) = figure.axes
        if not record:
            figure.set_label("Load graph")
            figure.texts[0].set_text("Load graph")
        axes.set_position(axes.get_position().shrunk(0.95, 1))
        style.level(axes, press.force / KN, "Pн")
        return _inline(figure, "load_graph")


def load_graphs(graphs: Mapping[str, Mapping[str, Any]]) -> Markup:
    """Results' load graphs by their runs' names, on the same axes."""
    lines = [
        (graph, {"label": f"Run {name}"} | style.series_style(index, marked=False))
        for index, (name, graph) in enumerate(graphs.items())
    ]
    return _loads("Load graphs", lines, columns=1)


def operation_loads(operations: Sequence[OperationData], force_kn: float) -> Markup:
    """In the colours that they have in the passport."""
    lines = [
        (
            each,
            force_charts.operation_style(index) | {"label": force_charts.operation_label(each), "marker": ""},
        )
        for index, each in enumerate(operations)
    ]
    return _loads("Load of each operation", lines, columns=2, force_kn=force_kn)


def _loads(
    title: str,
    lines: Sequence[tuple[Mapping[str, Any], dict[str, Any]]],
    columns: int,
    force_kn: float | None = None,
) -> Markup:
    """Each line is a graph of force against travel, and how it looks."""
    with alone(), style.chart_style():
        below = style.legend_room(len(lines), columns)
        figure, (axes,) = style.panels(title, (2.0,), left=0.85, right=0.3, below=below)
        for graph, look in lines:
            travel, force = graph["travel_mm"], graph["force_kn"]
            axes.plot([travel[0], *travel, travel[-1]], [0, *force, 0], **look)
        if force_kn:
            style.level(axes, force_kn, "Pн")
        axes.set(xlabel="Slide above its lowest position, mm", ylabel="Force on the slide, kN")
        axes.set(xlim=(0, None), ylim=(0, None))
        style.legend_below(figure, columns)
        return _inline(figure, "loads")


@cache
def scheme(name: str) -> str:
    return sketch_of(SCHEMES[name])


def warm_up() -> None:
    """The first chart that a process draws takes longest."""
    charts(what_if_data(read_example("existing-press")), SHAFT)


def case_folder(sweep: Path, number: int, language: str) -> Path:
    return open_case(Store(sweep), number, language=language)[1]


def press_folder(family: Path, plan: int, case: int, language: str) -> Path:
    return present(open_press(stored_family(family), plan, case, language=language).folder)


def keep(brief: Brief, folder: Path, keywords: Mapping[str, Any]) -> None:
    verbs.check(brief, out=folder, **keywords)


def report(folder: Path, keywords: Mapping[str, Any]) -> None:
    verbs.report(folder, **keywords)


def _inline(figure: Any, name: str) -> Markup:
    return inline_svg(style.svg_text(figure, name), figure.get_label())
