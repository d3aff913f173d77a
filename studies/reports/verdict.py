"""A result's verdict in words, and the checks to show beside it."""

from crankpress.studies.locale import N_, _, is_english, ngettext
from crankpress.studies.reports import labels, proposed_shaft, simplest
from crankpress.studies.reports.words import as_given, floor, mass, percent
from crankpress.studies.results.design_types import CheckData, DesignData
from crankpress.studies.results.run_types import DesignResult, EdgeData, RunData
from crankpress.studies.results.schema import by_utilisation, is_only_proposed, present, shown_design
from crankpress.studies.results.verdicts import Verdict

NEAREST_CHECKS = 10

HEADLINES: dict[str, str] = {
    Verdict.PASSES: N_("Passes"),
    Verdict.PARTIAL: N_("Checked in part"),
    Verdict.FAILS: N_("Fails"),
    Verdict.INFEASIBLE: N_("No design can pass"),
    Verdict.NOT_FOUND: N_("No design found"),
}


def explanation(data: DesignResult) -> str:
    """The sentences that follow the headline."""
    shown = data if is_only_proposed(data) else shown_design(data)
    checks, failing = shown["checks"], failing_checks(data)
    sentences = []
    if data["verdict"] == Verdict.INFEASIBLE:
        sentences.append(
            _("It is proven that no design meets every check {among}.").format(among=among(data))
        )
    if data["verdict"] == Verdict.NOT_FOUND:
        sentences.append(_("The search ended without a design, and without proof that there is none."))
    if data["nearest"]:
        sentences.append(_("All that follows describes the design that came nearest. It must not be built."))
    if failing:
        count = ngettext("{count} of {total} checks fails.", "{count} of {total} checks fail.", len(failing))
        sentences.append(count.format(count=len(failing), total=len(checks)))
        sentences.append(_worst(checks[failing[0]], is_nearest=bool(data["nearest"])))
    elif is_only_proposed(data):
        sentences.append(_("The brief describes no part fully. All that follows is of the proposed shaft."))
    elif data["feasible"]:
        met = _("All {count} checks are met.")
        if shown["unchecked"]:
            met = _("All {count} checks that could be made are met.")
        sentences.append(met.format(count=len(checks)))
    elif data["verdict"] == Verdict.FAILS:
        sentences.append(_("A size or a mass could not be computed."))
    if unchecked := shown_design(data)["unchecked"]:
        sentences.append(_("Not checked: {parts}.").format(parts=labels.parts(list(unchecked))))
    if shown["filled_in"]:
        sentences.append(_("Assumed: {values}").format(values=assumed(shown)))
    if data["proposed_shaft"]:
        sentences.append(proposed_shaft.outcome(data["proposed_shaft"]))
    if "within" in data:
        sentences.append(simplest.choice(data))
    if is_unproven(data):
        sentences.append(_("It is not proven to be the lightest."))
    return " ".join(sentences)


def _worst(check: CheckData, *, is_nearest: bool) -> str:
    if check["utilisation"] is None and is_nearest:
        sentence = _("The main one is “{title}”, not computable.")
    elif check["utilisation"] is None:
        sentence = _("The worst is “{title}”, not computable.")
    elif is_nearest:
        sentence = _("The main one is “{title}”, at {used} utilisation.")
    else:
        sentence = _("The worst is “{title}”, at {used} utilisation.")
    return sentence.format(title=check["title"], used=percent(check["utilisation"]))


def failing_checks(data: DesignResult) -> list[str]:
    """The worst first; of a nearest design, those that caused the failure first."""
    if data["nearest"]:
        return data["nearest"]["failing"]
    return [name for name in by_utilisation(data["checks"]) if not data["checks"][name]["passes"]]


def is_unproven(data: DesignResult) -> bool:
    if "within" in data:
        return not data["within"]["lightest_proven"]
    return bool(data["design"] and data["search"] and not data["search"]["proven"])


def among(data: RunData) -> str:
    """Which designs a search has covered."""
    if data["brief"].get("design"):
        return _(
            "among the usual standard sizes, with a shaft in table 1.1's proportions and within the brief's "
            "[design] table"
        )
    return _("among the usual standard sizes, with a shaft in table 1.1's proportions")


def edge(each: EdgeData) -> str:
    name = each["variable"]
    return _("{variable} = {value} also passes, {saved} kg lighter: then {note}").format(
        variable=name if is_english() else labels.brief_key(name),
        value=labels.value(each["value"], name),
        saved=mass(each["saved_kg"]),
        note=each["note"],
    )


def assumed(shown: DesignData) -> str:
    """The values that the brief leaves out, as sentences to stand beside the verdict."""
    design = present(shown["design"])
    values = (
        _("{variable} {value} {unit}")
        .format(
            variable=labels.variable(name),
            value=labels.value(design[name], name),
            unit=shown["variables"][name]["unit"],
        )
        .rstrip()
        for name in shown["filled_in"]
    )
    sentences = _("{values}. The verdict holds only if the machine has these values.")
    return sentences.format(values=labels.listed(values))


def proof(data: DesignResult) -> str:
    """What a search has proven, and what would prove more."""
    if "within" in data:
        return simplest.proof(data)
    search = present(data["search"])
    sentences = [_("Stopped at the time limit.")] if search["out_of_time"] and not search["proven"] else []
    if data["verdict"] == Verdict.INFEASIBLE:
        sentences.append(_("Proven {among}.").format(among=among(data)))
    elif data["verdict"] == Verdict.NOT_FOUND:
        sentences.append(_("It is not proven that none exists."))
        sentences.append(_("Allow more time.") if search["out_of_time"] else _("--prove searches longer."))
    elif search["proven"] or search["lower_bound_kg"]:
        sentence = _("Not proven: nothing in the searched space is under {bound} kg (gap {gap} %).")
        if search["proven"]:
            sentence = _("Proven: nothing in the searched space is under {bound} kg (gap {gap} %).")
        elif search["prove"]:
            sentence = _("Proof unfinished: nothing in the searched space is under {bound} kg (gap {gap} %).")
        gap = as_given(100 * present(search["gap"]), ".2f")
        sentences.append(sentence.format(bound=floor(search["lower_bound_kg"], 1), gap=gap))
    else:
        sentences.append(_("The lightest found, not proven."))
    if search["out_of_time"] and search["proven"]:
        sentences.append(
            _("The time limit then cut the explanations short.")
            if data["design"]
            else _("The time limit then cut the advice short.")
        )
    if causes := search["unproven_by"]:
        named = ", ".join(labels.check(each) if "." in each else labels.part_name(each) for each in causes)
        sentences.append(
            _("The proof cannot rule out a lighter design, because of {causes}.").format(causes=named)
        )
    elif data["design"] and not (search["proven"] or search["out_of_time"]):
        sentences.append(_("--prove goes on until it is proven."))
    return " ".join(sentences)


def telling_checks(shown: DesignData) -> list[str]:
    """Those that fail and those of a load, the most used first.

    Standard sizes often sit exactly on a rule of fit, which says nothing of strength.
    """
    checks = shown["checks"]
    return [
        name
        for name in by_utilisation(checks)
        if checks[name]["kind"] == "load" or not checks[name]["passes"]
    ]
