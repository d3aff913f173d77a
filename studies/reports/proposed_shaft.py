"""What the terminal and the page say of a main shaft that was proposed from its journal's diameter."""

from crankpress.studies.reports.words import floor, number, percent, permitted, variable
from crankpress.studies.results.run_types import ProposedShaft
from crankpress.studies.results.schema import by_utilisation, present


def steps(shaft: ProposedShaft) -> list[tuple[str, str, str]]:
    """Each proposed variable, its value, and where that is from."""
    design, rows = present(shaft["design"]), []
    for name in shaft["proposed"]:
        origin = "a step from the journal" if name == "seat_diameter" else ""
        if ends := shaft["ranges_mm"].get(name):
            origin = f"table 1.1 gives {'–'.join(dict.fromkeys(map(number, ends)))} mm"
        rows.append(
            (name, f"{variable(design[name], name)} {shaft['variables'][name]['unit']}".rstrip(), origin)
        )
    return rows


def outcome(shaft: ProposedShaft) -> str:
    """What the calculation makes of it."""
    checks = shaft["checks"]
    failing = [name for name in by_utilisation(checks) if not checks[name]["passes"]]
    force = f"P_Dmin = {permitted(shaft['least_permissible_force_kn'])} kN"
    force += f", a reserve of {floor(shaft['reserve'], 3)}"
    met = f"All {len(checks)} checks are met."
    if failing:
        worst = checks[failing[0]]
        count = f"{len(failing)} of {len(checks)} checks {'FAILS' if len(failing) == 1 else 'FAIL'}"
        met = f"{count}; the worst is “{worst['title']}”, at {percent(worst['utilisation'])}."
    return (
        f"With the proposed sizes, {force}. {met} Proposed sizes decide neither the verdict nor the rating."
    )
