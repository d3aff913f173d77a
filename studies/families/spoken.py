"""A copy of a family's result with its texts in the language that is spoken."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, cast

from crankpress.model.basics.errors import PressError
from crankpress.studies.brief import read_brief
from crankpress.studies.families.pieces import Built, distinct_parts, pieces_in, range_pieces
from crankpress.studies.locale import ENGLISH, is_english, speaking
from crankpress.studies.reading.problems import InputError
from crankpress.studies.reports import labels
from crankpress.studies.reports.translated import out_of_date
from crankpress.studies.results.data import design_data
from crankpress.studies.results.family_types import FamilyData, FamilyPress, PlanData
from crankpress.studies.results.run_types import DesignResult
from crankpress.studies.results.schema import present
from crankpress.studies.sweeps.spoken import spoken_case
from crankpress.studies.sweeps.store import Store

_TEXTS = {"parts": ("description",), "parts_list": ("material", "size")}


def spoken_family(data: FamilyData, searches: Store) -> FamilyData:
    """``searches`` holds the cases, from which the presses' names and reasons are worded."""
    if is_english():
        return data
    built: dict[str, Built] = {}
    new = dict(data) | {
        "presses": _presses(data["presses"], searches),
        "plans": [_plan(data, plan, built) for plan in data["plans"]],
    }
    if "outdated" in data:
        new["outdated"] = out_of_date(data["outdated"])
    return cast(FamilyData, new)


def _presses(rows: Sequence[FamilyPress], searches: Store) -> list[Mapping[str, Any]]:
    found = {row["case"]: {**row, "reason": labels.untranslated(row["reason"])} for row in rows}
    # The user may have removed that folder, or have begun to run an edited table in it.
    with suppress(InputError):
        heading = searches.heading()
        for case in searches.cases():
            row, (named, record) = found.get(case.number), spoken_case(case, searches.get(case.key), heading)
            if row and row["name"] == case.name:
                row["name"] = named.name
                if record and record["result"] and record["status"] == row["status"]:
                    row["reason"] = record["reason"]
    return list(found.values())


def _plan(data: FamilyData, plan: PlanData, built: dict[str, Built]) -> dict[str, Any]:
    """Its parts are described anew, but only if in English that gives the stored words."""
    new: dict[str, Any] = dict(plan)
    with suppress(InputError, PressError):
        with speaking(ENGLISH):
            presses = [
                _built(*each, built) for each in zip(data["presses"], plan["designs"], strict=True) if each[1]
            ]
            is_same = _words(_described(presses, data["share"])) == _words(plan)
        if is_same:
            presses = [replace(press, pieces=pieces_in(press.data)) for press in presses]
            for key, described in _described(presses, data["share"]).items():
                new[key] = [
                    {**stored, **{text: own[text] for text in _TEXTS[key]}}
                    for stored, own in zip(new[key], described, strict=True)
                ]
            return new
    for key, texts in _TEXTS.items():
        new[key] = [
            {**each, **{text: labels.untranslated(each[text]) for text in texts}} for each in new[key]
        ]
    return new


def _built(row: FamilyPress, design: dict[str, Any] | None, built: dict[str, Built]) -> Built:
    if (key := repr((row["case"], design))) not in built:
        brief = read_brief(present(row["brief"]))
        data = cast(DesignResult, design_data(brief, present(design), extras=False, judge_operations=False))
        built[key] = Built.of(row["case"], present(row["quantity"]), brief.press, data)
    return built[key]


def _described(presses: Sequence[Built], kinds: Sequence[str]) -> dict[str, Any]:
    return {"parts": distinct_parts(presses, kinds), "parts_list": range_pieces(presses)}


def _words(plan: Mapping[str, Any]) -> list[object]:
    return [
        (each["name"], each["cases"], each[text])
        for key in _TEXTS
        for each in plan[key]
        for text in _TEXTS[key]
    ]
