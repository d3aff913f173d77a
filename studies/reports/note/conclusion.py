"""The note's verdict, its conclusion, and the list of the values that it relies on."""

from collections.abc import Sequence

from crankpress.model.analysis.steps.quantities import setting_source
from crankpress.model.basics import settings
from crankpress.studies.locale import _, ngettext
from crankpress.studies.reports import labels, names, remarks, verdict, words
from crankpress.studies.reports.note import text
from crankpress.studies.reports.note.note import Note
from crankpress.studies.reports.note.sources import source_text
from crankpress.studies.reports.note.steps import number_text
from crankpress.studies.reports.translated import paired, sentence
from crankpress.studies.results.design_types import DesignData
from crankpress.studies.results.schema import by_utilisation
from crankpress.studies.results.verdicts import Verdict


def _title(name: str, shown: DesignData) -> str:
    return f"{names.part(name)}: {names.lowered(names.check(name, shown['checks'][name]))}"


def _failing(shown: DesignData) -> list[str]:
    return [name for name in by_utilisation(shown["checks"]) if not shown["checks"][name]["passes"]]


def _count(shown: DesignData) -> str:
    """How many conditions there are, and how many fail."""
    total, failing = len(shown["checks"]), len(_failing(shown))
    made = ngettext("{count} condition was checked.", "{count} conditions were checked.", total).format(
        count=total
    )
    if not failing:
        return made + " " + _("All are met.")
    fails = ngettext("{count} of them is NOT met.", "{count} of them are NOT met.", failing).format(
        count=failing
    )
    return f"{made} {text.alarming(fails)}"


def summary(note: Note) -> list[str]:
    """The paragraphs of the verdict."""
    data, shown = note.data, note.shown
    headline = {
        Verdict.PASSES: text.bold(_("The design passes.")),
        Verdict.PARTIAL: text.bold(_("The design is checked only in part.")),
        Verdict.FAILS: text.alarming(_("The design FAILS.")),
        Verdict.INFEASIBLE: text.alarming(_("No design among the searched sizes can pass.")),
        Verdict.NOT_FOUND: text.alarming(_("The search found no design that passes.")),
    }[Verdict(data["verdict"])]
    if data["nearest"]:
        nearest = _("This note describes the design that came nearest. It must not be built.")
        headline += f" {nearest} {_count(shown)}"
    elif data["checks"]:
        headline += f" {_count(data)}"
    found = [headline]
    if data["proposed_shaft"]:
        proposed = _(
            "Not all sizes of the main shaft were given. This note works with sizes that are proposed from "
            "the journal's diameter. They are a first design, and decide nothing about an existing press."
        )
        found.append(f"{proposed} {_count(shown)}")
    return [*found, " ".join(_figures(note))] if shown["design"] else found


def _figures(note: Note) -> list[str]:
    data, shown, found = note.data, note.shown, []
    if shown["least_permissible_force_kn"] is not None:
        found.append(
            _(
                "Up to the nominal angle, the checked parts permit a force of {force} kN on the slide, which "
                "is {reserve} times the nominal force."
            ).format(
                force=words.permitted(shown["least_permissible_force_kn"]),
                reserve=words.floor(shown["reserve"], 3),
            )
        )
    found.append(_("The parts that are described weigh {mass} kg.").format(mass=words.mass(shown["mass_kg"])))
    if data["search"] and data["design"]:
        if not verdict.is_unproven(data):
            bound = words.floor(data["search"]["lower_bound_kg"], 1)
            found.append(
                _(
                    "It is proven that no design among the searched sizes passes with less than {mass} kg."
                ).format(mass=bound)
            )
        elif "within" not in data:
            found.append(_("It is the lightest design that was found, but is not proven to be the lightest."))
    if assumed := [name for name, origin in note.origins.items() if origin == "assumed"]:
        listed = "; ".join(names.lowered(names.of_variable(name)) for name in assumed)
        found.append(
            _("The result holds only with the values that were assumed for: {names}.").format(names=listed)
        )
    return found


def conclusion(note: Note) -> None:
    document, shown = note.document, note.shown
    note.chapter(_("Conclusion"))
    for sentences in summary(note):
        document.paragraph(sentences)
    failing = _failing(shown)
    nearest = [name for name in verdict.telling_checks(shown) if name not in failing][
        : verdict.NEAREST_CHECKS
    ]
    _checks(
        note,
        _("Table {number} lists the conditions that are not met."),
        _("Conditions that are not met"),
        failing,
    )
    lead = _("Of the conditions of load that are met, those in table {number} are nearest to their limits.")
    _checks(note, lead, _("Conditions nearest to their limits"), nearest)
    _remarks(note)


def _checks(note: Note, lead: str, title: str, listed: Sequence[str]) -> None:
    rows = [[_("Condition"), _("Value"), _("Limit"), _("Unit"), _("Utilisation")]]
    for name in listed:
        check = note.shown["checks"][name]
        (value, limit), used = words.value_and_limit(check), words.percent(check["utilisation"])
        limit = f"{'≥' if check['relation'] == '>=' else '≤'}\u00a0{limit}"
        rows.append(
            [
                _title(name, note.shown),
                value,
                limit,
                names.unit(check["unit"]),
                used if check["passes"] else text.alarming(used),
            ]
        )
    if listed:
        note.document.table(lead, title, rows, (70, 22, 22, 27, 29))


def _remarks(note: Note) -> None:
    data, shown, document, left_out = note.data, note.shown, note.document, 0
    for lead, stored, ids in (
        (_("Warnings:"), shown["warnings"], shown["messages"].get("warnings")),
        (_("In the motion in time:"), shown["flywheel_warnings"], shown["messages"].get("flywheel_warnings")),
        (
            _("The checks rely on the following:"),
            shown["specification"],
            shown["messages"].get("specification"),
        ),
        (_("Outside this calculation:"), data["out_of_scope"], data["messages"].get("out_of_scope")),
    ):
        every = (sentence(stored_text, message, note.quoted) for stored_text, message in paired(stored, ids))
        sentences = [each for each in every if not isinstance(each, labels.English)]
        document.bullets(lead, sentences)
        left_out += len(stored) - len(sentences)
    if parts := [names.lowered(names.part(key)) for key in shown["unchecked"] if "." not in key]:
        document.paragraph(
            _("Not checked, since they are not described: {parts}.").format(parts=", ".join(parts))
        )
    for key, why in shown["messages"].get("unchecked", {}).items():
        if "." in key:
            document.paragraph(f"{names.part(key)}: {remarks.said(why)}.")
    if left_out:
        more = ngettext(
            "The result holds {count} more remark, only in English: see its report.",
            "The result holds {count} more remarks, only in English: see its report.",
            left_out,
        )
        document.paragraph(more.format(count=left_out))


def values_used(note: Note) -> None:
    """One that today's model no longer has is left out."""
    known, rows = settings.definitions(), [[_("Quantity"), _("Value"), _("Origin")]]
    used = note.data["proposed_shaft"]["settings"] if note.data["proposed_shaft"] else note.data["settings"]
    for name, each in used.items():
        if name in known and known[name].acts:
            origin = source_text(setting_source(name, each["mark"], each["given"]))
            rows.append([names.of_setting(name), number_text(each["value"], each["unit"]), origin])
    if len(rows) > 1:
        note.chapter(_("Limits and factors that were used"))
        lead = _(
            "Table {number} lists every limit and factor, also those that stand in the formulas as plain "
            "numbers."
        )
        note.document.table(lead, _("Limits and factors"), rows, (100, 30, 40))
    note.document.paragraph(
        _("The calculation was made with crankpress {version}.").format(
            version=text.verbatim(note.data["version"])
        )
    )
