"""Which of a sweep's charts say something that its table does not. Call these inside ``chart_style``."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import pandas as pd

from crankpress.studies.locale import N_, _
from crankpress.studies.sweeps import charts
from crankpress.studies.sweeps.spoken import chart_title
from crankpress.studies.sweeps.survey import DRIVE_MEASURES, MEASURES, SHAFT_MEASURES, Survey

_PARTS = {"shaft": (N_("Mass and shaft"), SHAFT_MEASURES), "drive": (N_("Drive"), DRIVE_MEASURES)}
_MOST_TRENDS, _MOST_MAPPED = 8, 3
# Two values make no curve.
_FEWEST_LEVELS = 3
# With fewer scattered cases, only the value that orders the presses best is drawn.
_FEWEST_SCATTERED = 20
# Rank correlations: from which a measure follows a value, and from which two values tell the same.
_FOLLOWS, _ALIKE = 0.4, 0.8


def chosen_charts(survey: Survey) -> Iterator[tuple[str, str, charts.Chart]]:
    """Each chart with its section of the page and its file's name. No caption stands twice."""
    told: set[str] = set()
    for section, name, chart in _charts(survey):
        is_repeated = chart.caption in told and not survey.is_grid
        told.add(chart.caption)
        yield section, name, replace(chart, caption="") if is_repeated else chart


def _charts(survey: Survey) -> Iterator[tuple[str, str, charts.Chart]]:
    has_forces = survey.found.force_kn[survey.found.passes].nunique() >= _FEWEST_LEVELS
    if journal := charts.journal_chart(survey) if has_forces else None:
        yield "journal", "journal-diameter", journal
    if practice := charts.practice_chart(survey) if has_forces else None:
        yield "journal", "real-practice", practice
    keys = _keys(survey)
    for key in keys[:_MOST_TRENDS]:
        measures = [name for name in survey.measures if _changes(survey, name, key)]
        if journal and key == "force" and "journal_diameter" in measures:
            measures.remove("journal_diameter")
        yield from _under_one_caption("trend", _trends(survey, key, measures))
    if survey.is_grid or len(survey.given) >= _FEWEST_SCATTERED:
        mappable = [key for key in keys if survey.is_grid or survey.is_numeric(key)]
        for across, up in combinations(mappable[:_MOST_MAPPED], 2):
            maps = {
                f"map-{measure}-by-{across}-{up}": charts.map_chart(survey, across, up, measure)
                for measure in survey.measures[:2]
                if _changes(survey, measure, across) and _changes(survey, measure, up)
            }
            yield from _under_one_caption("map", maps)


def _trends(survey: Survey, key: str, measures: list[str]) -> dict[str, charts.Chart]:
    trends = {}
    for part, (subject, group) in _PARTS.items():
        if own := [name for name in measures if name in group]:
            what = _(MEASURES[own[0]]).partition(",")[0] if len(own) == 1 else _(subject)
            title = _("{what} against {value}").format(what=what, value=chart_title(key).lower())
            trends[f"{part}-by-{key}"] = charts.trend_chart(survey, key, own, title)
    return trends


def _under_one_caption(
    section: str, pair: dict[str, charts.Chart]
) -> Iterator[tuple[str, str, charts.Chart]]:
    for place, (name, chart) in enumerate(pair.items()):
        caption = (
            " ".join([chart.caption, _("Likewise in the next chart.")]) if len(pair) > 1 else chart.caption
        )
        yield section, name, replace(chart, caption=caption if chart.caption and not place else "")


def _keys(survey: Survey) -> list[str]:
    """The swept values to draw against. In a table they mostly grow together, and one stands for all."""
    keys = [key for key in survey.swept if len(survey.levels(key)) >= _FEWEST_LEVELS]
    if survey.is_grid or not (keys and survey.measures):
        return keys
    measure = survey.found[survey.measures[0]]
    places = {key: survey.places(key, survey.given.index) for key in keys if survey.is_numeric(key)}
    follows = {key: _correlation(measure, places[key]) for key in places}
    chosen: list[str] = []
    for key in sorted(places, key=lambda key: (key != "force", -follows[key])):
        is_new = all(_correlation(places[key], places[other]) < _ALIKE for other in chosen)
        if is_new and (follows[key] >= _FOLLOWS or not chosen):
            chosen.append(key)
    if len(survey.given) < _FEWEST_SCATTERED:
        return chosen[:1]
    return chosen + [key for key in keys if key not in places]


def _correlation(one: "pd.Series[float] | pd.Series[int]", other: "pd.Series[int]") -> float:
    """Spearman's, without its sign; 0 where one of the two does not vary."""
    both = pd.DataFrame({"one": one, "other": other}).dropna().astype(float)
    return abs(both.rank().corr().to_numpy()[0, 1]) if both.nunique().min() > 1 else 0.0


def _changes(survey: Survey, measure: str, key: str) -> bool:
    """Whether the measure changes with the key alone. A case that fails is a change too."""
    found = survey.found[measure].fillna(-1)[survey.found[measure].notna() | survey.found.fails]
    others = [survey.given[other][found.index].astype(str) for other in survey.swept if other != key]
    if survey.is_grid and others:
        return bool((found.groupby(others).nunique() > 1).any())
    return found.nunique() > 1
