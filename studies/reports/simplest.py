"""What ``--within`` has chosen, in words."""

from crankpress.studies.locale import N_, _
from crankpress.studies.reports.words import floor, mass, number
from crankpress.studies.results.run_types import DesignResult
from crankpress.studies.results.schema import present

_COUNTED = {
    "gear_stages": N_("gear stages {count} in place of {lightest}"),
    "belt_count": N_("belts {count} in place of {lightest}"),
    "clutch_faces": N_("clutch faces {count} in place of {lightest}"),
}


def choice(data: DesignResult) -> str:
    """Both masses, and what the extra mass has bought."""
    within, design = data["within"], present(data["design"])
    lightest, share = within["lightest_design"], f"{number(100 * within['share'])} %"
    if design == lightest:
        same = _("It is the lightest design found, and no simpler one was found within {share} of its mass.")
        return same.format(share=share)
    changes = [
        _(what).format(count=design[name], lightest=lightest[name])
        for name, what in _COUNTED.items()
        if design.get(name) != lightest.get(name)
    ]
    if design.get("brake_unit") != lightest.get("brake_unit"):
        changes.append(_("a separate brake") if design["brake_unit"] == "separate" else _("a combined brake"))
    return _(
        "It is the simplest design found within {share} of the least mass: {mass} kg against {least} kg, "
        "with {changes}."
    ).format(
        share=share,
        mass=mass(data["mass_kg"]),
        least=mass(within["lightest_mass_kg"]),
        changes=", ".join(changes),
    )


def proof(data: DesignResult) -> str:
    """Of the least mass, and of the simplicity."""
    within, search = data["within"], present(data["search"])
    if within["lightest_proven"]:
        least = _("The least mass is proven: nothing in the searched space is under {bound} kg.")
    elif search["lower_bound_kg"]:
        least = _("The least mass is not proven: nothing in the searched space is under {bound} kg.")
    else:
        least = _("The least mass is not proven.")
    sentences = [least.format(bound=floor(search["lower_bound_kg"], 1))]
    if within["simplest_proven"]:
        sentences.append(_("It is proven that none within the share is simpler."))
    else:
        sentences.append(_("It is not proven that none within the share is simpler."))
    if not (within["simplest_proven"] and within["lightest_proven"]):
        sentences.append(_("Allow more time.") if search["out_of_time"] else _("--prove searches longer."))
    return " ".join(sentences)
