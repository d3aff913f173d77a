"""What ``--within`` has chosen, in words."""

from crankpress.studies.reports.words import floor, mass, number
from crankpress.studies.results.run_types import DesignResult
from crankpress.studies.results.schema import present

_COUNTED = {"gear_stages": "gear stages", "belt_count": "belts", "clutch_faces": "clutch faces"}


def choice(data: DesignResult) -> str:
    """Both masses, and what the extra mass has bought."""
    within, design = data["within"], present(data["design"])
    lightest, share = within["lightest_design"], f"{number(100 * within['share'])} %"
    if design == lightest:
        return f"It is the lightest design found, and no simpler one was found within {share} of its mass."
    changes = [
        f"{what} {design[name]} in place of {lightest[name]}"
        for name, what in _COUNTED.items()
        if design.get(name) != lightest.get(name)
    ]
    if design.get("brake_unit") != lightest.get("brake_unit"):
        changes.append(f"a {design['brake_unit']} brake")
    return (
        f"It is the simplest design found within {share} of the least mass: {mass(data['mass_kg'])} kg "
        f"against {mass(within['lightest_mass_kg'])} kg, with {', '.join(changes)}."
    )


def proof(data: DesignResult) -> str:
    """Of the least mass, and of the simplicity."""
    within, search = data["within"], present(data["search"])
    sentences = ["The least mass is proven" if within["lightest_proven"] else "The least mass is not proven"]
    if search["lower_bound_kg"]:
        sentences[0] += f": nothing in the searched space is under {floor(search['lower_bound_kg'], 1)} kg"
    is_proven = within["simplest_proven"]
    sentences.append(f"It is {'proven' if is_proven else 'not proven'} that none within the share is simpler")
    if not (is_proven and within["lightest_proven"]):
        sentences.append("Allow more time" if search["out_of_time"] else "--prove searches longer")
    return ". ".join(sentences) + "."
