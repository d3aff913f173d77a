"""A family's result as plain text."""

import math
from collections.abc import Iterator

from crankpress.studies.families.tables import shared_in_words
from crankpress.studies.locale import _, decimal, ngettext
from crankpress.studies.reports import words
from crankpress.studies.results.family_types import FamilyData, PlanData
from crankpress.studies.sweeps.progress import printable


def as_text(data: FamilyData) -> str:
    return "\n".join(_lines(data))


def signed(value: float, decimals: int = 1) -> str:
    """An extra amount. One that rounds to nothing has no sign."""
    return decimal(
        f"{value:+.{decimals}f}".replace("-", "−") if round(value, decimals) else f"{0:.{decimals}f}"
    )


def gap(plan: PlanData) -> str:
    """Rounded up, so that it stays true."""
    return _("proven") if plan["proven"] else decimal(f"{math.ceil(1000 * plan['gap']) / 10:.1f} %")


def headline(data: FamilyData, index: int) -> str:
    first, plan = data["plans"][0], data["plans"][index]
    if len(data["plans"]) == 1:
        if data["fewest_proven"]:
            return _("No plan with fewer parts exists.")
        return _("No plan with fewer parts was found.")
    if not index:
        dear = _("Sharing is dear here: even plan 2 adds {mass} kg.")
        return dear.format(mass=words.mass(data["plans"][1]["extra_mass_kg"]))
    return ngettext(
        "Plan {number} needs {count} distinct part in place of {first}, for {extra} kg more "
        "({mass} % of mass, {price} % of price).",
        "Plan {number} needs {count} distinct parts in place of {first}, for {extra} kg more "
        "({mass} % of mass, {price} % of price).",
        plan["distinct_parts"],
    ).format(
        number=index + 1,
        count=plan["distinct_parts"],
        first=first["distinct_parts"],
        extra=words.mass(abs(plan["extra_mass_kg"])),
        mass=signed(100 * plan["extra_mass_kg"] / first["mass_kg"]),
        price=signed(100 * plan["extra_cost"] / first["cost"]),
    )


def proof(data: FamilyData) -> str:
    plans, sentences = data["plans"], []
    if not all(plan["proven"] for plan in plans):
        sentences.append(_("A gap is the most that a plan with as few parts could still save."))
    if len(plans) > 1:
        sentences.append(_fewest(plans[-1]["distinct_parts"], is_proven=data["fewest_proven"]))
    if not data["prove"] and not (data["fewest_proven"] and all(plan["proven"] for plan in plans)):
        sentences.append(_("--prove searches longer."))
    if lost := data["lost_searches"]:
        again = _("Searches that were lost: {count}. The same command tries them again.")
        sentences.append(again.format(count=lost))
    return " ".join(sentences)


def _fewest(count: int, *, is_proven: bool) -> str:
    if is_proven:
        return ngettext(
            "It is proven that no plan of the searched sizes has fewer than {count} distinct part.",
            "It is proven that no plan of the searched sizes has fewer than {count} distinct parts.",
            count,
        ).format(count=count)
    return ngettext(
        "No plan was found with fewer than {count} distinct part.",
        "No plan was found with fewer than {count} distinct parts.",
        count,
    ).format(count=count)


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
