"""A copy of a result with its texts in the language that is spoken. Its keys and numbers stay.

Pages and workbooks are drawn from that copy. In English it is the result itself.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar, cast

from crankpress.model.analysis.steps.quantities import check_row
from crankpress.model.assembly import VARIABLES
from crankpress.model.basics import settings
from crankpress.model.basics.messages import english
from crankpress.model.press.schemes import SCHEMES
from crankpress.studies.locale import N_, _, is_english
from crankpress.studies.reports import earlier, labels, names, remarks
from crankpress.studies.reports.words import number
from crankpress.studies.results.design_types import MessageId
from crankpress.studies.results.run_types import RecordData

Data = TypeVar("Data", bound=Mapping[str, Any])

_DEMANDS = {"drawing_force": N_("Force kept at 70–80°"), "underrun": N_("Pн over the underrun")}
_LISTS = ("warnings", "flywheel_warnings", "specification", "outside_notes", "out_of_scope")


def translated(data: Data) -> Data:
    """Of a design's result or a front's, upgraded."""
    if is_english():
        return data
    return cast(Data, _Translator(data).run(data))


def out_of_date(why: str | None) -> str | None:
    """The mark of a result that another version computed."""
    if is_english() or not why:
        return why
    return _("Out of date: computed by another version. Run it again before you use it.")


def operation_names(data: Mapping[str, Any]) -> dict[str, str]:
    """For each operation that the brief does not name: its name in the result, and in the language."""
    given = data["brief"].get("operation", [])
    return {
        each["name"]: " ".join([names.word(each["kind"]), *each["name"].split()[1:]])
        for each, own in zip(data.get("operations", []), given, strict=False)
        if not own.get("name") and not is_english()
    }


def sentence(
    text: str, message: MessageId | None, quote: Callable[[str], str] = str, check: str | None = None
) -> str:
    """One remark of a result: by its id, or else by its words. An unknown one stays ``English``."""
    if message and message["id"] in english():
        return remarks.said(message, quote, check)
    return text if is_english() else earlier.said(text) or labels.English(text)


def paired(values: Sequence[Any], ids: Sequence[Any] | None) -> list[tuple[Any, Any]]:
    """Each text with its message, if the result has them."""
    return list(zip(values, ids or [None] * len(values), strict=True))


class _Translator:
    def __init__(self, data: Mapping[str, Any]) -> None:
        self._names = operation_names(data)

    def run(self, data: Mapping[str, Any]) -> dict[str, Any]:
        ids = data.get("messages", {})
        new = self._design(data)
        self._each(new, ("nearest", "proposed_shaft"), self._design)
        self._each(new, ("outdated",), out_of_date)
        self._each(new, ("front",), lambda points: [self._design(point) for point in points])
        self._each(new, ("objectives",), lambda every: [_objective(each) for each in every])
        self._each(new, ("advice",), lambda every: [self._with_message(each, "text") for each in every])
        self._each(new, ("rating_point_note",), lambda text: self._text(text, ids.get("rating_point_note")))
        self._each(new, ("demands",), lambda every: [_demand(each) for each in every])
        if (search := data.get("search")) and search.get("edges"):
            new["search"] = search | {"edges": [self._with_message(each, "note") for each in search["edges"]]}
        new["proposal"] = {
            key: self._texts(each, ids.get("proposal", {}).get(key), "reason")
            for key, each in data["proposal"].items()
        }
        new["operations"] = [
            self._operation(each, own) for each, own in paired(data["operations"], ids.get("operations"))
        ]
        new["taken"] = {key: list(map(labels.English, notes)) for key, notes in data["taken"].items()}
        if data["record"]:
            new["taken"]["load_graph"][0] = _record(data["record"])
        return new

    @staticmethod
    def _each(data: dict[str, Any], keys: Sequence[str], change: Callable[[Any], Any]) -> None:
        """A front, a slim result and a nearest design each lack some keys."""
        for key in keys:
            if data.get(key):
                data[key] = change(data[key])

    def _design(self, shown: Mapping[str, Any]) -> dict[str, Any]:
        new, ids = dict(shown), shown.get("messages", {})
        for key in (key for key in _LISTS if key in shown):
            new[key] = [self._text(text, own) for text, own in paired(shown[key], ids.get(key))]
        for key, change in (("checks", _check), ("variables", _variable), ("settings", _setting)):
            if key in shown:
                new[key] = {name: change(name, each) for name, each in shown[key].items()}
        if "unchecked" in shown:
            new["unchecked"] = self._texts(shown["unchecked"], ids.get("unchecked"), *shown["unchecked"])
        if shown.get("capacity"):
            new["capacity"] = self._texts(shown["capacity"], ids.get("capacity"), "note")
        if shown.get("shaft"):
            new["shaft"] = shown["shaft"] | {"title": _(SCHEMES[shown["shaft"]["scheme"]].title)}
        if "practice" in shown:
            new["practice"] = [
                self._texts(each, own, "title", "note") | {"unit": names.unit(each["unit"])}
                for each, own in paired(shown["practice"], ids.get("practice"))
            ]
        return new

    def _operation(self, each: Mapping[str, Any], ids: Mapping[str, Any] | None) -> dict[str, Any]:
        return {
            **each,
            "name": self._name(each["name"]),
            "reason": self._text(each["reason"], (ids or {}).get("reason"), each["limited_by"]),
            "formula": labels.formula(each["formula"]),
            "calculation": labels.formula(each["calculation"]),
        }

    def _name(self, name: str) -> str:
        return self._names.get(name, name)

    def _text(self, text: str | None, message: MessageId | None, check: str | None = None) -> str | None:
        return text and sentence(text, message, self._name, check)

    def _texts(self, texts: Mapping[str, Any], ids: Mapping[str, Any] | None, *keys: str) -> dict[str, Any]:
        return {**texts, **{key: self._text(texts[key], (ids or {}).get(key)) for key in keys}}

    def _with_message(self, each: Mapping[str, Any], key: str) -> dict[str, Any]:
        return self._texts(each, {key: each.get("message")}, key)


def _check(name: str, check: Mapping[str, Any]) -> dict[str, Any]:
    """Its formula stays, since its symbols are the keys of its terms."""
    return {
        **check,
        "title": labels.check(name) if check_row(name) else labels.English(check["title"]),
        "unit": names.unit(check["unit"]),
        "equation": labels.origin(check["equation"]),
        "calculation": labels.formula(check["calculation"].replace("nan", "?").replace("inf", "∞")),
    }


def _variable(name: str, label: Mapping[str, str]) -> dict[str, str]:
    return {
        "title": names.of_variable(name) if name in VARIABLES else labels.English(label["title"]),
        "symbol": labels.formula(label["symbol"]),
        "unit": names.unit(label["unit"]),
    }


def _setting(name: str, setting: Mapping[str, Any]) -> dict[str, Any]:
    is_known = name in settings.definitions() and settings.definitions()[name].acts
    title = names.of_setting(name) if is_known else earlier.said(setting["description"])
    unit = names.unit(setting["unit"])
    return {**setting, "description": title or labels.English(setting["description"]), "unit": unit}


def _objective(each: Mapping[str, Any]) -> dict[str, Any]:
    return {**each, "title": labels.objective(each["name"]), "unit": names.unit(each["unit"])}


def _demand(each: Mapping[str, Any]) -> dict[str, Any]:
    return {**each, "title": _(_DEMANDS.get(each["name"], each["title"]))}


def _record(record: RecordData) -> str:
    """In place of the reader's own summary, which is English."""
    return _(
        "Samples: {samples}; strokes: {strokes}. In the heaviest stroke, no. {heaviest}, the peak is "
        "{peak} kN and the work {work} J. The reverse load is {reverse} kN"
    ).format(
        samples=record["samples"],
        strokes=record["strokes"],
        heaviest=record["heaviest_stroke"],
        peak=number(record["peak_kn"], 5),
        work=number(record["work_j"], 5),
        reverse=number(record["reverse_kn"]),
    )
