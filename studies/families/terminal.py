"""A family's result as plain text."""

import math
from collections.abc import Iterator

from crankpress.studies.families.tables import shared_in_words
from crankpress.studies.reports import words
from crankpress.studies.results.family_types import FamilyData, PlanData
from crankpress.studies.sweeps.progress import printable


def as_text(data: FamilyData) -> str:
    return "\n".join(_lines(data))


def signed(value: float, decimals: int = 1) -> str:
    """An extra amount. One that rounds to nothing has no sign."""
    return f"{value:+.{decimals}f}".replace("-", "−") if round(value, decimals) else f"{0:.{decimals}f}"


def gap(plan: PlanData) -> str:
    """Rounded up, so that it stays true."""
    return "proven" if plan["proven"] else f"{math.ceil(1000 * plan['gap']) / 10:.1f} %"


def headline(data: FamilyData, index: int) -> str:
    first, plan = data["plans"][0], data["plans"][index]
    if len(data["plans"]) == 1:
        return "No plan with fewer parts " + ("exists." if data["fewest_proven"] else "was found.")
    if not index:
        return f"Sharing is dear here: even plan 2 adds {words.mass(data['plans'][1]['extra_mass_kg'])} kg."
    return (
        f"Plan {index + 1} needs {_parts(plan['distinct_parts'])} in place of {first['distinct_parts']}, "
        f"for {words.mass(abs(plan['extra_mass_kg']))} kg more "
        f"({signed(100 * plan['extra_mass_kg'] / first['mass_kg'])} % of mass, "
        f"{signed(100 * plan['extra_cost'] / first['cost'])} % of price)."
    )


def proof(data: FamilyData) -> str:
    plans, sentences = data["plans"], []
    if not all(plan["proven"] for plan in plans):
        sentences.append("A gap is the most that a plan with as few parts could still save.")
    if len(plans) > 1:
        fewest = plans[-1]["distinct_parts"]
        state = (
            "It is proven that no plan of the searched sizes has"
            if data["fewest_proven"]
            else "No plan was found with"
        )
        sentences.append(f"{state} fewer than {_parts(fewest)}.")
    if not data["prove"] and not (data["fewest_proven"] and all(plan["proven"] for plan in plans)):
        sentences.append("--prove searches longer.")
    if lost := data["lost_searches"]:
        sentences.append(f"Searches that were lost: {lost}. The same command tries them again.")
    return " ".join(sentences)


def _parts(count: int) -> str:
    return f"{count} distinct {'part' if count == 1 else 'parts'}"


def _lines(data: FamilyData) -> Iterator[str]:
    if "outdated" in data:
        yield data["outdated"]
    if data["suggested"] is not None:
        yield from _table(data)
        yield ""
        yield headline(data, data["suggested"])
        for group in shared_in_words(data, data["plans"][data["suggested"]]):
            yield f"  {printable(group, 400)}"
        yield f"Every design of every plan passes. {proof(data)}".rstrip()
    for row in data["presses"]:
        if not row["press"]:
            yield f"Left out: case {row['case']}, {printable(row['name'])}: {row['status']} ({row['reason']})"
    if not data["plans"]:
        yield "No press has a design, so there is no plan."


def _table(data: FamilyData) -> Iterator[str]:
    rows = [["Plan", "Parts", *data["share"], "Mass, kg", "Extra, kg", "Price, %", "Gap"]]
    for number, plan in enumerate(data["plans"], 1):
        counts = number, plan["distinct_parts"], *plan["distinct"].values()
        price = signed(100 * plan["extra_cost"] / data["plans"][0]["cost"])
        rows.append(
            [*map(str, counts), words.mass(plan["mass_kg"]), signed(plan["extra_mass_kg"]), price, gap(plan)]
        )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True))
