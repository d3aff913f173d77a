"""What all chapters of one note share: the result, its calculation, and the document so far."""

import math
from collections.abc import Collection, Sequence
from fnmatch import fnmatchcase

from crankpress.model import Press, evaluate
from crankpress.model.analysis.steps import quantities
from crankpress.model.analysis.steps.calculation import Calculation, calculation, recorded
from crankpress.model.analysis.steps.worksheet import Condition
from crankpress.studies.brief import read_brief
from crankpress.studies.locale import _
from crankpress.studies.reports import names
from crankpress.studies.reports.note import text
from crankpress.studies.reports.note.document import Cell, NoteDocument
from crankpress.studies.reports.note.sources import source_text
from crankpress.studies.reports.note.steps import StepWriter
from crankpress.studies.reports.note.topics import TOPICS
from crankpress.studies.reports.translated import operation_names
from crankpress.studies.results.design_types import DesignData
from crankpress.studies.results.origin import outdated
from crankpress.studies.results.run_types import DesignResult
from crankpress.studies.results.schema import known_values, shown_design

# The press's values that have another key in a brief.
_ALSO_GIVEN_AS = {"nominal_angle": "nominal_underrun"}
_OF_THE_PRESS = (
    "force",
    "stroke",
    "least_stroke",
    "rate",
    "nominal_angle",
    "rod_ratio",
    "friction",
    "stroke_use",
)


def calculation_of(data: DesignResult, shown: DesignData) -> Calculation:
    """The stored design is evaluated again for its steps. Another model's result has none."""
    if outdated(data) or not shown["design"]:
        return Calculation()
    brief = read_brief(data["brief"])
    evaluation = evaluate(Press(brief.spec), known_values(shown["design"]))
    for name, check in evaluation.checks.items():
        value, stored = check.record()["value"], shown["checks"].get(name)
        if not stored or (
            stored["value"] is not None
            and not math.isclose(value, stored["value"], rel_tol=1e-6, abs_tol=1e-9)
        ):
            return Calculation(left_out=[f"{name} is not what the result holds"])
    return calculation(
        evaluation,
        brief.operations.given,
        data["proposed_shaft"]["proposed"] if data["proposed_shaft"] else (),
    )


class Note:
    """``shown`` is the design described: the result's, its nearest miss, or the proposed one."""

    def __init__(self, data: DesignResult) -> None:
        self.data, self.shown = data, data["proposed_shaft"] or shown_design(data)
        self.design = self.shown["design"] or {}
        self.calculation, self.document = calculation_of(data, self.shown), NoteDocument()
        entries = [each for topic in self.calculation.topics for each in topic.entries]
        traced = {each.check for each in entries if isinstance(each, Condition)}
        self._recorded = {
            name: recorded(name, check) for name, check in self.shown["checks"].items() if name not in traced
        }
        entries += [each for own in self._recorded.values() for each in own]
        self.origins = self._origins()
        self.steps = StepWriter(self.document, entries, self.shown["checks"], self.origins)

    def _origins(self) -> dict[str, str]:
        data, press = self.data, self.data["brief"]["press"]
        given = {name for name in _OF_THE_PRESS if name in press or _ALSO_GIVEN_AS.get(name) in press}
        origins = {name: "brief" if name in given else "usual" for name in _OF_THE_PRESS}
        origins |= {
            name: "proposed"
            for name in _OF_THE_PRESS
            if {name, _ALSO_GIVEN_AS.get(name)} & {*data["proposal"]}
        }
        fixed = data["brief"].get("design", {})
        for name in self.design:
            is_given = data["command"] == "check" or not isinstance(fixed.get(name, []), list | dict)
            origins[name] = (
                "assumed" if name in self.shown["filled_in"] else "brief" if is_given else "searched"
            )
        return origins | dict.fromkeys(
            data["proposed_shaft"]["proposed"] if data["proposed_shaft"] else (), "proposed"
        )

    def chapter(self, title: str, *, new_page: bool = False) -> None:
        self.document.heading(title, new_page=new_page)
        self.steps.forget()

    def quoted(self, name: str) -> str:
        """What the user has typed; or the name that an operation got for lack of one."""
        return text.verbatim(operation_names(self.data).get(name, name))

    def has(self, *parts: str) -> bool:
        """Whether any of them is checked."""
        return any(name.partition(".")[0] in parts for name in self.shown["checks"])

    def variable_row(self, name: str) -> list[str]:
        """Its title, symbol, value and origin."""
        value, title = self.design[name], _(quantities.variable_title(name))
        if isinstance(value, str):
            own = names.choice(name, value)
            cells = "", text.verbatim(own) if names.is_users_choice(name, value) else own
        else:
            cells = self.steps.cells(quantities.variable(name, value))
        return [title, *cells, source_text(self.origins[name])]

    def variables(self, title: str, every: Sequence[str], more: Sequence[Sequence[Cell]] = ()) -> None:
        """A table of those that the design has."""
        rows = [*(self.variable_row(name) for name in every if name in self.design), *more]
        if rows:
            self.values(_("The calculation starts from the values in table {number}."), title, rows)

    def values(self, lead: str, title: str, rows: Sequence[Sequence[Cell]]) -> None:
        self.document.table(
            lead, title, [[_("Quantity"), _("Symbol"), _("Value"), _("Origin")], *rows], (62, 26, 46, 36)
        )

    def topics(
        self, wanted: Collection[str], index: object = None, labels: dict[str, str] | None = None
    ) -> None:
        """Those of the calculation that are wanted, in its order; with an ``index``, of one stage only."""
        for topic in self.calculation.topics:
            if topic.name in wanted and (index is None or topic.index == str(index)):
                heading, opening = TOPICS[topic.name]
                if heading:
                    self.document.heading(
                        _(heading).format(index=(labels or {}).get(topic.index, topic.index)), 2
                    )
                if opening:
                    self.document.paragraph(_(opening))
                self.steps.write(topic.entries)

    def recorded(self, *patterns: str) -> None:
        """The checks that have no steps, as the result holds them. Each is printed once."""
        own = [name for name in self._recorded if any(fnmatchcase(name, each) for each in patterns)]
        self.steps.write([entry for name in own for entry in self._recorded.pop(name)])
