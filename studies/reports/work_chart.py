"""The passport's second chart: the permitted work of a stroke against the rate."""

from typing import Any

from matplotlib.figure import Figure

from crankpress.studies.locale import _
from crankpress.studies.reports import style
from crankpress.studies.reports.force_charts import operation_label, operation_style
from crankpress.studies.results.run_types import DesignResult
from crankpress.studies.results.schema import present, shown_design


def work_by_rate(data: DesignResult) -> Figure:
    shown, rate, operations = shown_design(data), data["press"]["rate_rpm"], data["operations"]
    passport, continuous = (
        present(shown["passport"]),
        present(present(shown["capacity"])["continuous_work_j"]),
    )
    rates, works = passport["single_rate_rpm"], passport["single_work_j"]
    figure, (axes,) = style.panels(
        _("Permitted work of a stroke against the rate"),
        (2.9,),
        left=0.85,
        right=0.3,
        below=style.legend_room(2 + len(operations)),
    )
    # The curve ends where the clutch or the brake would overheat. Seldom strokes permit no less.
    x, y = [0, *rates, rates[-1]], [works[0], *works, 0]
    axes.plot(x, y, color=style.BLUE, linewidth=2.5, label=_("Single strokes"))
    axes.fill_between(x[:-1], y[:-1], color=style.BLUE, alpha=0.07, linewidth=0)
    axes.plot(
        [rate, rate],
        [0, continuous],
        color=style.INK,
        linewidth=2.5,
        marker="_",
        markersize=12,
        markeredgewidth=2.5,
        markevery=[1],
        label=_("Continuous running"),
    )
    for index, each in enumerate(operations):
        look: dict[str, Any] = operation_style(index) | {
            "linestyle": "",
            "markersize": 8,
            "markeredgecolor": "white",
        }
        # The brief may have it run continuously in batches.
        at = max(rate, each["parts_per_minute"]) if each["continuous"] else each["parts_per_minute"]
        axes.plot(at, each["total_work_j"], label=operation_label(each), zorder=4, clip_on=False, **look)
    fastest = max([rate, *(each["parts_per_minute"] for each in operations)])
    most = max([continuous, *works, *(each["total_work_j"] for each in operations), 1.0])
    axes.set(
        xlabel=_("Working strokes a minute"),
        ylabel=_("Useful work, J"),
        xlim=(0, 1.06 * fastest),
        ylim=(0, 1.12 * most),
    )
    style.legend_below(figure)
    return figure
