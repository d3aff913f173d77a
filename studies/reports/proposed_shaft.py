"""What the terminal and the page say of a main shaft that was proposed from its journal's diameter."""

from crankpress.studies.locale import _, is_english, ngettext
from crankpress.studies.reports import labels
from crankpress.studies.reports.words import floor, number, percent, permitted
from crankpress.studies.results.run_types import ProposedShaft
from crankpress.studies.results.schema import by_utilisation, present


def steps(shaft: ProposedShaft) -> list[tuple[str, str, str]]:
    """Each proposed variable, its value, and where that is from."""
    design, rows = present(shaft["design"]), []
    for name in shaft["proposed"]:
        origin = _("a step from the journal") if name == "seat_diameter" else ""
        if ends := shaft["ranges_mm"].get(name):
            origin = _("table 1.1 gives {sizes} mm").format(sizes="–".join(dict.fromkeys(map(number, ends))))
        value = f"{labels.value(design[name], name)} {shaft['variables'][name]['unit']}".rstrip()
        rows.append((name if is_english() else labels.brief_key(name), value, origin))
    return rows


def outcome(shaft: ProposedShaft) -> str:
    """What the calculation makes of it."""
    checks = shaft["checks"]
    failing = [name for name in by_utilisation(checks) if not checks[name]["passes"]]
    force = _("With the proposed sizes, P_Dmin = {force} kN, a reserve of {reserve}.").format(
        force=permitted(shaft["least_permissible_force_kn"]), reserve=floor(shaft["reserve"], 3)
    )
    met = _("All {count} checks are met.").format(count=len(checks))
    if failing:
        worst = checks[failing[0]]
        met = ngettext(
            "{count} of {total} checks FAILS; the worst is “{title}”, at {used}.",
            "{count} of {total} checks FAIL; the worst is “{title}”, at {used}.",
            len(failing),
        ).format(
            count=len(failing), total=len(checks), title=worst["title"], used=percent(worst["utilisation"])
        )
    return " ".join([force, met, _("Proposed sizes decide neither the verdict nor the rating.")])
