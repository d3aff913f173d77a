"""A sweep's charts. Call these inside ``chart_style``."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps, ticker
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from crankpress.model.analysis.practice import QUANTITIES, real_range
from crankpress.model.basics.units import KN, MN
from crankpress.studies.locale import _, is_english, ngettext
from crankpress.studies.reports import labels, names, words
from crankpress.studies.reports.style import FULL_WIDTH, GREY, INK, PALE, RED, panels, series_style
from crankpress.studies.sweeps.progress import printable
from crankpress.studies.sweeps.results import STORED
from crankpress.studies.sweeps.spoken import chart_label, chart_value, series_label, value_label
from crankpress.studies.sweeps.survey import MEASURES, Slice, Survey

_PRACTICE = {"motor": "motor_power", "journal": "journal_diameter", "stored_energy": STORED}
_MOST_LINES = 6
_MOST_KINDS = 12
_MOST_MARKED = 40
_MOST_POINTS = 1500
_MOST_TICKS = 10
_MOST_WRITTEN = 9, 14
_MOST_VECTOR_CELLS = 900
_LONGEST_NAME = 28
_LOG_FROM_RATIO = 8
_R10 = (1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8)
_LEGEND_ROW = 0.19
_CROSS: dict[str, Any] = {"color": RED, "marker": "x", "linestyle": "none", "markersize": 6, "zorder": 4}
# From pale to dark, so that it reads in greyscale too.
_SHADES = ListedColormap(colormaps["YlGnBu"](np.linspace(0.08, 0.92, 256)))


@dataclass(frozen=True)
class Chart:
    figure: Figure
    caption: str = ""


def journal_chart(survey: Survey) -> Chart | None:
    """d_0 against force, beside the empirical formula of each kind of press."""
    found = survey.found[survey.found.passes & survey.found.journal_diameter.notna()]
    # A front's points carry no empirical diameter.
    if found.empirical_journal_diameter_mm.isna().all():
        return None
    kinds = sorted(found.groupby(["type", "scheme", "cranks"]), key=lambda kind: -len(kind[1]))
    named = {_kind_name(*kind): cases for kind, cases in kinds[:_MOST_KINDS]}
    caption = _("Points: the cases that pass. Lines: d_0 by equations 1.1–1.8, at the same forces.")
    if len(kinds) > len(named):
        caption += " " + _("Only the {count} commonest of {total} kinds of press are drawn.").format(
            count=len(named), total=len(kinds)
        )
    # With one kind of press, the markers are free to tell a second swept value.
    family = _family(survey, "force") if len(kinds) == 1 else None
    if family and len(survey.levels(family)) > _MOST_LINES:
        family = None
    series = (
        _series(survey, found.index, family) if family else {name: each.index for name, each in named.items()}
    )

    # The titles of a type and a scheme are too long for two columns.
    columns = 2 if is_english() else 1
    rows = math.ceil((len(series) + len(named)) / columns)
    figure, (axes,) = panels(_("Journal diameter against force"), (3.6,), width=FULL_WIDTH, below=_room(rows))
    for number, (label, index) in enumerate(series.items()):
        dots = _thinned(found.loc[index].drop_duplicates(["force_kn", "journal_diameter"]), len(series))
        style: dict[str, Any] = series_style(number) | {"linestyle": "none", "markersize": 5}
        axes.plot(dots.force_kn, dots.journal_diameter, **style, label=label)
    for number, (name, cases) in enumerate(named.items()):
        usual = cases.drop_duplicates("force_kn").sort_values("force_kn")
        style = series_style(number) | {"marker": "_" if len(usual) == 1 else "", "markersize": 16}
        style |= (
            {"color": INK, "label": _("empirical: {kind}").format(kind=name)}
            if family
            else {"label": _("its empirical formula")}
        )
        axes.plot(usual.force_kn, usual.empirical_journal_diameter_mm.astype(float), **style, linewidth=1.1)
    axes.set(xlabel=_("Nominal force, kN"), ylabel=_(MEASURES["journal_diameter"]))
    # The formulas are near to powers of the force, so on these axes they are near to straight.
    if found.force_kn.max() >= 3 * found.force_kn.min():
        _logarithmic(axes, "x", fine=True)
        _logarithmic(axes, "y", fine=True)
    figure.legend(loc="lower center", ncols=columns)
    return Chart(figure, caption)


def practice_chart(survey: Survey) -> Chart | None:
    """Motor, journal and stored energy, scaled by the force, over the ranges of real presses.

    None unless some case lies outside them.
    """
    found = survey.found[survey.found.passes]
    scaled = {
        name: pd.to_numeric(found[column]) / (found.force_kn * KN / MN) ** QUANTITIES[name].power
        for name, column in _PRACTICE.items()
        if found[column].notna().any()
    }
    if not scaled:
        return None
    types = list(dict.fromkeys(found.type))
    below = _room(math.ceil((len(types) + 1) / 4))
    figure, every = panels(
        _("Beside real presses"), (1.5,) * len(scaled), width=FULL_WIDTH, left=0.9, right=2.2, below=below
    )
    outside = []
    for axes, (name, values) in zip(every, scaled.items(), strict=True):
        quantity, bands, count = QUANTITIES[name], dict[tuple[float, float], tuple[str, list[str]]](), 0
        for number, kind in enumerate(types):
            own = values[found.type == kind]
            style: dict[str, Any] = series_style(number) | {"linestyle": "none"}
            dots = _thinned(found.loc[own.index], len(types))
            axes.plot(dots.force_kn, own[dots.index], **style, label=labels.value(kind, "type"))
            if real := real_range(name, kind):
                bands.setdefault((real["least"], real["most"]), (style["color"], []))[1].append(kind)
                count += (own.notna() & ~own.between(real["least"], real["most"])).sum()
        height = 0.85
        for ends, (colour, kinds) in sorted(bands.items(), reverse=True):
            axes.axhspan(*ends, color=colour, alpha=0.15, linewidth=1.5)
            for line in _band_lines(ends, kinds):
                axes.text(1.01, height, line, transform=axes.transAxes, size=7, color=colour)
                height -= 0.15 if is_english() else 0.085
        axes.set(
            ylabel=f"{labels.label(name)},\n{names.unit(quantity.unit)}", ylim=(0, 1.1 * axes.get_ylim()[1])
        )
        if count:
            share = _("{quantity} in {count} of {total} cases")
            outside.append(
                share.format(quantity=_(str(quantity.title)).lower(), count=count, total=values.count())
            )
    if not outside:
        return None
    every[-1].set_xlabel(_("Nominal force, kN"))
    if found.force_kn.max() >= 3 * found.force_kn.min():
        _logarithmic(every[-1], "x", fine=True)
    band = Patch(color=GREY, alpha=0.3, linewidth=0, label=_("real range"))
    figure.legend(handles=[*every[0].get_legend_handles_labels()[0], band], loc="lower center", ncols=4)
    caption = _("The cases that pass. A type has no band where no real press of it is known.")
    beyond = _("Outside the real range: {quantities}.").format(quantities="; ".join(outside))
    return Chart(figure, f"{caption} {beyond}")


def _band_lines(ends: tuple[float, float], kinds: list[str]) -> list[str]:
    """A range and its types. Their titles need a line each."""
    span = "–".join(map(words.number, ends))
    if is_english():
        return [f"{span}: {', '.join(kinds)}".replace("open-", "")]
    return [f"{span}: {_short(names.press_type(kind).lower())}" for kind in kinds]


def _kind_name(press_type: Any, scheme: Any, cranks: Any) -> str:
    name = f"{labels.value(press_type, 'type')}, {names.lowered(labels.value(scheme, 'scheme'))}"
    several = ngettext("{count} crank", "{count} cranks", int(cranks)).format(count=int(cranks))
    return name if cranks == 1 else f"{name}, {several}"


def _family(survey: Survey, key: str) -> str | None:
    """The swept value that tells a chart's series apart: in a table, only the type says much."""
    others = [other for other in survey.swept if other != key]
    if not survey.is_grid:
        others = [other for other in others if other == "type" and len(survey.levels(other)) <= _MOST_LINES]
    return min(others, key=lambda other: len(survey.levels(other)), default=None)


def _series(survey: Survey, index: pd.Index, family: str) -> dict[str, pd.Index]:
    members = survey.given.loc[index, family]
    return {
        printable(series_label(family, level), 2 * _LONGEST_NAME): index[members == level]
        for level in _spread(survey.levels(family), _MOST_LINES)
    }


def trend_chart(survey: Survey, key: str, measures: Sequence[str], title: str) -> Chart:
    """A panel for each measure against one swept value. In a grid, another value tells the lines apart."""
    family = _family(survey, key)
    part = survey.slice(key, *([family] if family else []))
    series = _series(survey, part.index, family) if family else {"": part.index}
    has_failures = any(survey.found.fails[index].any() for index in series.values())
    legend_columns = 1 if max(map(len, series)) > _LONGEST_NAME else 2
    legend_rows = math.ceil(((len(series) if family else 0) + has_failures) / legend_columns)
    slant = _slant_room(survey, key)
    figure, every = panels(title, (1.45,) * len(measures), left=0.85, below=_room(legend_rows) + slant)

    for axes, measure in zip(every, measures, strict=True):
        for number, (label, index) in enumerate(series.items()):
            cases = survey.found.loc[index].assign(x=survey.positions(key, index)).sort_values("x")
            style = series_style(number)
            if not (survey.is_grid and survey.is_numeric(key)):
                cases, style = _thinned(cases, len(series)), style | {"linestyle": "none"}
            elif len(cases) > _MOST_MARKED:
                style |= {"markevery": len(cases) // _MOST_MARKED + 1}
            axes.plot(cases.x, cases[measure], **style, label=label)
            _mark_failures(axes, _thinned(cases[cases.fails], len(series)), measure, style["color"])
        axes.set_ylabel(_(MEASURES[measure]))
        if measure == "utilisation":
            axes.axhline(1, color=RED, linewidth=0.8)
        elif _is_wide(survey.found.loc[part.index, measure]):
            _logarithmic(axes, "y")
    every[-1].set_xlabel(chart_label(key))
    _lay_axis(every[-1], "x", survey, key, by_value=True)
    handles = every[0].get_legend_handles_labels()[0] + _failure_key(
        survey, has_failures, RED if survey.task == "check" else INK
    )
    if handles:
        figure.legend(handles=handles, loc="lower center", ncols=legend_columns)
    return Chart(figure, _held(survey, part))


def map_chart(survey: Survey, across: str, up: str, measure: str) -> Chart:
    """A measure over two swept values, with the cases that fail marked."""
    part = survey.slice(across, up)
    cases = survey.found.loc[part.index]
    levels = [] if survey.is_numeric(up) else [_level(up, level) for level in survey.levels(up)]
    left = max(0.8, 0.45 + 0.07 * max(map(len, levels), default=0))
    below = _room(1) + _slant_room(survey, across)
    figure, (axes,) = panels(_(MEASURES[measure]), (2.9,), left=left, right=0.85, below=below)
    values = cases[measure].where(cases.passes)
    ends = (values.min(), values.max()) if values.notna().any() else (0, 1)
    norm = LogNorm(*ends) if _is_wide(values) else Normalize(*ends)
    draw = _draw_cells if survey.is_grid else _draw_dots
    shades, handles = draw(axes, survey, cases.assign(value=values), across, up, norm)
    _lay_axis(axes, "x", survey, across, by_value=not survey.is_grid)
    _lay_axis(axes, "y", survey, up, by_value=not survey.is_grid)
    axes.set(xlabel=chart_label(across), ylabel=chart_label(up))
    if values.nunique() > 1:
        bar = figure.colorbar(shades, cax=axes.inset_axes((1.03, 0, 0.04, 1)))
        if isinstance(norm, LogNorm):
            _plain_log_ticks(bar.ax.yaxis, *ends)
    if handles:
        figure.legend(handles=handles, loc="lower center", ncols=2)
    return Chart(figure, _held(survey, part))


def _draw_cells(
    axes: Axes, survey: Survey, cases: pd.DataFrame, across: str, up: str, norm: Normalize
) -> tuple[Any, list[Any]]:
    columns, rows = survey.places(across, cases.index), survey.places(up, cases.index)
    shape = len(survey.levels(up)), len(survey.levels(across))
    values, fails = np.full(shape, np.nan), np.zeros(shape, bool)
    values[rows, columns], fails[rows, columns] = cases.value, cases.fails
    edges = np.arange(shape[1] + 1) - 0.5, np.arange(shape[0] + 1) - 0.5
    shades = axes.pcolormesh(
        *edges, values, cmap=_SHADES, norm=norm, rasterized=values.size > _MOST_VECTOR_CELLS
    )
    axes.set_facecolor(PALE)
    axes.grid(False)
    hatch: dict[str, Any] = {"facecolor": "white", "edgecolor": RED, "hatch": "xxx", "linewidth": 0}
    for row, line in enumerate(fails):
        # One rectangle for each run of failing cells keeps a large map small.
        for start, end in np.flatnonzero(np.diff(line, prepend=False, append=False)).reshape(-1, 2):
            axes.add_artist(Rectangle((start - 0.5, row - 0.5), end - start, 1, **hatch))
    if shape[1] <= _MOST_WRITTEN[0] and shape[0] <= _MOST_WRITTEN[1]:
        for row, column in np.argwhere(np.isfinite(values)):
            colour = "white" if norm(values[row, column]) > 0.55 else INK
            text = words.number(values[row, column], 3)
            axes.text(column, row, text, ha="center", va="center", size=7, color=colour)
    handles = [Patch(**hatch, label=_failure_name(survey))] if fails.any() else []
    if (np.isnan(values) & ~fails).any():
        handles.append(Patch(facecolor=PALE, label=_("no answer")))
    return shades, handles


def _draw_dots(
    axes: Axes, survey: Survey, cases: pd.DataFrame, across: str, up: str, norm: Normalize
) -> tuple[Any, list[Any]]:
    cases = _thinned(cases)
    cases = cases.assign(x=survey.positions(across, cases.index), y=survey.positions(up, cases.index))
    good, failed = cases[cases.value.notna()], cases[cases.fails]
    shades = axes.scatter(
        good.x, good.y, 45, good.value, cmap=_SHADES, norm=norm, edgecolors=GREY, linewidths=0.6
    )
    axes.plot(failed.x, failed.y, **_CROSS)
    return shades, _failure_key(survey, not failed.empty)


def _mark_failures(axes: Axes, failed: pd.DataFrame, measure: str, colour: str) -> None:
    """A cross stands on a checked design's value, or on the axis, in its line's colour, for no design."""
    known = failed[measure].notna()
    axes.plot(failed.x[known], failed[measure][known], **_CROSS)
    if len(unknown := failed.x[~known].drop_duplicates()):
        style: dict[str, Any] = _CROSS | {"color": colour, "clip_on": False}
        axes.plot(unknown, [0] * len(unknown), **style, transform=axes.get_xaxis_transform())


def _failure_name(survey: Survey) -> str:
    return _("fails a check") if survey.task == "check" else _("no feasible design found")


def _failure_key(survey: Survey, needed: bool, colour: str = RED) -> list[Any]:
    style: dict[str, Any] = _CROSS | {"color": colour}
    return [Line2D([], [], **style, label=_failure_name(survey))] if needed else []


def _lay_axis(axes: Axes, which: str, survey: Survey, key: str, *, by_value: bool) -> None:
    """Numbers ``by_value`` get a scale; otherwise each value has a place of its own, and a label."""
    axis, levels = getattr(axes, f"{which}axis"), survey.levels(key)
    if by_value and survey.is_numeric(key):
        if _is_wide(pd.Series(levels)) and levels[len(levels) // 2] < (levels[0] + levels[-1]) / 3:
            _logarithmic(axes, which)
        elif all(isinstance(level, int) for level in levels):
            axis.set_major_locator(ticker.MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
        return
    step = math.ceil(len(levels) / (_MOST_TICKS * (0.9 if survey.is_numeric(key) else 2)))
    slanted = {"rotation": 35, "ha": "right"} if which == "x" and _slant_room(survey, key) else {}
    texts = [_level(key, level) for level in levels[::step]]
    axis.set_ticks(range(0, len(levels), step), texts, size=8, **slanted)
    getattr(axes, f"set_{which}lim")(-0.5, len(levels) - 0.5)


def _slant_room(survey: Survey, key: str) -> float:
    """The height in inches that names need when they are too long to stand side by side."""
    if survey.is_numeric(key):
        return 0.0
    longest = max(len(_level(key, level)) for level in survey.levels(key))
    return 0.04 * longest if (longest + 1) * len(survey.levels(key)) > 45 else 0.0


def _is_wide(values: "pd.Series[Any]") -> bool:
    return bool(values.min() > 0 and values.max() / values.min() >= _LOG_FROM_RATIO)


def _logarithmic(axes: Axes, which: str, *, fine: bool = False) -> None:
    getattr(axes, f"set_{which}scale")("log")
    _plain_log_ticks(getattr(axes, f"{which}axis"), *getattr(axes, f"get_{which}lim")(), fine=fine)


def _plain_log_ticks(axis: Any, least: float, most: float, *, fine: bool = False) -> None:
    ratio = most / least
    steps: tuple[float, ...] = (1, 2, 5) if ratio < 300 else (1,)
    if fine and ratio < 300:
        steps = _R10 if ratio < 15 else _R10[::2]
    axis.set_major_locator(ticker.LogLocator(subs=steps, numticks=20))
    axis.set_major_formatter(ticker.FuncFormatter(lambda value, _place: words.number(value)))
    axis.set_minor_locator(ticker.NullLocator())


def _held(survey: Survey, part: Slice) -> str:
    if part.held:
        held = labels.listed(value_label(key, level) for key, level in part.held.items())
        return _("At {values}.").format(values=held)
    if survey.is_grid:
        return ""
    caption = _("A point for each case; their other values differ too.")
    sample = _("A sample of the {count} is drawn.").format(count=len(part.index))
    return f"{caption} {sample}" if len(part.index) > _MOST_POINTS else caption


def _spread(levels: list[Any], most: int) -> list[Any]:
    return [levels[place] for place in np.unique(np.linspace(0, len(levels) - 1, most).round().astype(int))]


def _thinned(cases: pd.DataFrame, sharing: int = 1) -> pd.DataFrame:
    most = _MOST_POINTS // sharing
    return cases if len(cases) <= most else cases.sample(most, random_state=0)


def _level(key: str, level: Any) -> str:
    return _short(chart_value(key, level))


def _short(text: str) -> str:
    return printable(text, _LONGEST_NAME)


def _room(legend_rows: int) -> float:
    return 0.1 + _LEGEND_ROW * legend_rows if legend_rows else 0.0
