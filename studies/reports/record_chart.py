"""The load graph that was used, over the record that it was taken from."""

from collections.abc import Mapping
from typing import Any

from matplotlib.figure import Figure

from crankpress.studies.locale import _
from crankpress.studies.reports import style
from crankpress.studies.results.run_types import LoadPoints, RecordData


def record_chart(data: Mapping[str, Any]) -> Figure:
    """``data`` needs only these two keys of a result."""
    record: RecordData = data["record"]
    graph: LoadPoints = data["load_graph"]
    traces = record["traces"]
    figure, (axes,) = style.panels(
        _("Load graph and record"), (2.6,), left=0.85, below=style.legend_room(len(traces) + 1)
    )
    for trace, colour in zip(traces, (style.ORANGE, style.GREEN, style.GREY), strict=False):
        label = (
            _("Record, stroke {stroke}").format(stroke=trace["stroke"])
            if record["strokes"] > 1
            else _("Record")
        )
        axes.plot(trace["travel_mm"], trace["force_kn"], color=colour, linewidth=3, alpha=0.5, label=label)
    # The force is zero outside the graph's points.
    travel = [graph["travel_mm"][0], *graph["travel_mm"], graph["travel_mm"][-1]]
    force = [0, *graph["force_kn"], 0]
    axes.plot(travel, force, color=style.BLUE, linewidth=1.1, label=_("Load graph used"))
    axes.axhline(0, color=style.GREY, linewidth=0.8)
    shown = max((travel for trace in traces for travel in trace["travel_mm"]), default=travel[-1])
    axes.set(xlabel=_("Slide above its lowest position, mm"), ylabel=_("Force on the slide, kN"))
    axes.set_xlim(0, 1.03 * shown)
    style.legend_below(figure)
    return figure
