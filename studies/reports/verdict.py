"""A result's verdict in words, and the checks to show beside it."""

from crankpress.studies.reports import proposed_shaft, simplest
from crankpress.studies.reports.words import floor, mass, percent, title, variable
from crankpress.studies.results.design_types import DesignData
from crankpress.studies.results.run_types import DesignResult, EdgeData, RunData
from crankpress.studies.results.schema import by_utilisation, is_only_proposed, present, shown_design
from crankpress.studies.results.verdicts import Verdict

NEAREST_CHECKS = 10

HEADLINES: dict[str, str] = {
    Verdict.PASSES: "Passes",
    Verdict.PARTIAL: "Checked in part",
    Verdict.FAILS: "Fails",
    Verdict.INFEASIBLE: "No design can pass",
    Verdict.NOT_FOUND: "No design found",
}


def explanation(data: DesignResult) -> str:
    """The sentences that follow the headline."""
    shown = data if is_only_proposed(data) else shown_design(data)
    checks, failing = shown["checks"], failing_checks(data)
    sentences = []
    if data["verdict"] == Verdict.INFEASIBLE:
        sentences.append(f"It is proven that no design meets every check {among(data)}.")
    if data["verdict"] == Verdict.NOT_FOUND:
        sentences.append("The search ended without a design, and without proof that there is none.")
    if data["nearest"]:
        sentences.append("All that follows describes the design that came nearest. It must not be built.")
    if failing:
        worst = checks[failing[0]]
        share = (
            "not computable"
            if worst["utilisation"] is None
            else f"at {percent(worst['utilisation'])} utilisation"
        )
        count = f"{len(failing)} of {len(checks)} checks {'fails' if len(failing) == 1 else 'fail'}"
        first = "The main one" if data["nearest"] else "The worst"
        sentences.append(f"{count}. {first} is “{worst['title']}”, {share}.")
    elif is_only_proposed(data):
        sentences.append("The brief describes no part fully. All that follows is of the proposed shaft.")
    elif data["feasible"]:
        sentences.append(
            f"All {len(checks)} checks{' that could be made' if shown['unchecked'] else ''} are met."
        )
    elif data["verdict"] == Verdict.FAILS:
        sentences.append("A size or a mass could not be computed.")
    if unchecked := shown_design(data)["unchecked"]:
        sentences.append(f"Not checked: {', '.join(map(title, unchecked)).lower()}.")
    if shown["filled_in"]:
        sentences.append(f"Assumed: {assumed(shown)}")
    if data["proposed_shaft"]:
        sentences.append(proposed_shaft.outcome(data["proposed_shaft"]))
    if "within" in data:
        sentences.append(simplest.choice(data))
    if is_unproven(data):
        sentences.append("It is not proven to be the lightest.")
    return " ".join(sentences)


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
    narrowed = " and within the brief's [design] table" if data["brief"].get("design") else ""
    return f"among the usual standard sizes, with a shaft in table 1.1's proportions{narrowed}"


def edge(each: EdgeData) -> str:
    value = variable(each["value"], each["variable"])
    return (
        f"{each['variable']} = {value} also passes, {mass(each['saved_kg'])} kg lighter: then {each['note']}"
    )


def assumed(shown: DesignData) -> str:
    """The values that the brief leaves out, as sentences to stand beside the verdict."""
    design = present(shown["design"])
    values = (
        f"{name} {variable(design[name], name)} {shown['variables'][name]['unit']}".rstrip()
        for name in shown["filled_in"]
    )
    return f"{', '.join(values)}. The verdict holds only if the machine has these values."


def proof(data: DesignResult) -> str:
    """What a search has proven, and what would prove more."""
    if "within" in data:
        return simplest.proof(data)
    search = present(data["search"])
    sentences = ["Stopped at the time limit."] if search["out_of_time"] and not search["proven"] else []
    if data["verdict"] == Verdict.INFEASIBLE:
        sentences.append(f"Proven {among(data)}.")
    elif data["verdict"] == Verdict.NOT_FOUND:
        sentences.append("It is not proven that none exists.")
        sentences.append("Allow more time." if search["out_of_time"] else "--prove searches longer.")
    elif search["proven"] or search["lower_bound_kg"]:
        bound, gap = floor(search["lower_bound_kg"], 1), 100 * present(search["gap"])
        state = "Proven" if search["proven"] else "Proof unfinished" if search["prove"] else "Not proven"
        sentences.append(f"{state}: nothing in the searched space is under {bound} kg (gap {gap:.2f} %).")
    else:
        sentences.append("The lightest found, not proven.")
    if search["out_of_time"] and search["proven"]:
        sentences.append(
            f"The time limit then cut {'the explanations' if data['design'] else 'the advice'} short."
        )
    if causes := search["unproven_by"]:
        sentences.append(f"The proof cannot rule out a lighter design, because of {', '.join(causes)}.")
    elif data["design"] and not (search["proven"] or search["out_of_time"]):
        sentences.append("--prove goes on until it is proven.")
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
