"""What is said of a front, on its page and in the terminal. Every sentence is computed from its points."""

from dataclasses import dataclass

from crankpress.model.assembly import VARIABLES
from crankpress.model.press.variables import kind_of, stage_of
from crankpress.optimizer.outcome import FRONT_TOLERANCE, PROOF_GAP
from crankpress.studies.reports import words
from crankpress.studies.reports.front_prices import Change, Offer, Prices
from crankpress.studies.reports.verdict import among
from crankpress.studies.results.front_types import FrontData, FrontPoint, ObjectiveData
from crankpress.studies.results.knee import bend, paying
from crankpress.studies.results.schema import present

# The gain that the headline prices, if the front reaches it.
_USUAL_GAIN = 0.2
# So many parts are described. The others are named if they make up this share of the added mass.
_MOST_CHANGES, _WORTH_NAMING = 2, 0.1
_NOUNS = {"force": "rated force", "size": "wheel diameter", "cost": "price"}
_SHORT = {
    "journal_diameter": "journal",
    "pin_diameter": "pin",
    "seat_diameter": "seat",
    "gear_stages": "stages",
}
_SHORT |= {"clutch_shaft": "on shaft", "wheel_teeth": "teeth", "shaft_steel": "steel", "belt_count": "number"}
_OWN_WORDS = ("countershaft", "clutch", "motor", "belt", "flywheel")


@dataclass(frozen=True)
class PriceRow:
    """A row of the table of prices, as texts."""

    label: str
    index: int
    more_mass: str = ""
    more_price: str = ""
    changes: str = ""
    parts: str = ""


def noun(objective: ObjectiveData) -> str:
    return _NOUNS.get(objective["name"], objective["name"].replace("_", " "))


def share(value: float, *, signed: bool = False) -> str:
    """A share in per cent: whole from 10 % on, and with one decimal below."""
    text = f"{100 * value:.{0 if abs(value) >= 0.0995 else 1}f}".removesuffix(".0")
    sign = "+" if signed and float(text) > 0 else ""
    return f"{sign}{'0' if float(text) == 0 else text}\u00a0%".replace("-", "−")


def _gain(value: float) -> str:
    """A gain is a promise, and so is never rounded up."""
    return f"{words.floor(100 * value, 1).removesuffix('.0')}\u00a0%"


def _kg(added_kg: float) -> str:
    return f"{round(added_kg):+d}\u00a0kg".replace("-", "−") if round(added_kg) else "0\u00a0kg"


def _signed_gain(prices: Prices, value: float) -> str:
    return ("+" if prices.objective["sense"] == "max" else "−") + _gain(value)


def _more(prices: Prices, value: float) -> str:
    if prices.objective["name"] == "cost":
        return f"A saving of {_gain(value)} in price"
    return (
        f"{_gain(value)} {'more' if prices.objective['sense'] == 'max' else 'less'} {noun(prices.objective)}"
    )


def _costs(prices: Prices, offer: Offer) -> str:
    mass = f"{share(offer.more_mass)} in mass ({offer.added_kg:.0f}\u00a0kg)"
    if not round(offer.added_kg):
        mass = "nothing in mass"
    if prices.objective["name"] == "cost":
        return f"costs {mass}"
    if min(offer.more_mass, offer.more_price) >= 0:
        return f"costs {mass} and {share(offer.more_price)} in price"
    mass, price = (share(each, signed=True) for each in (offer.more_mass, offer.more_price))
    return f"changes the mass by {mass} ({_kg(offer.added_kg)}) and the price by {price}"


def leading(prices: Prices) -> tuple[float, Offer]:
    """The gain that the headline prices: the usual one, or else the nearest that costs something."""
    priced = {gain: offer for gain, offer in prices.offers.items() if offer and offer is not prices.base}
    if not priced:
        return prices.best.gain, prices.best
    gain = min(priced, key=lambda each: (round(abs(each - _USUAL_GAIN), 6), each))
    return gain, priced[gain]


def headline(prices: Prices) -> str:
    gain, offer = leading(prices)
    if offer is prices.base:
        return f"No point has a better {noun(prices.objective)} than the {_first(prices)} design."
    return f"{_more(prices, gain)} {_costs(prices, offer)}."


def _first(prices: Prices) -> str:
    return "cheapest" if prices.by_price else "lightest"


def heading(prices: Prices) -> str:
    return f"{noun(prices.objective).capitalize()}: what each step costs"


def counted_from(prices: Prices) -> str:
    """What the table's percentages are of."""
    objective = prices.objective
    base = words.number(objective["base"])
    base = f"{base} {objective['unit']}" if objective["unit"] else f"a {noun(objective)} of {base}"
    return f"Gains count from {base}; mass and price from the {_first(prices)} design."


def price_rows(data: FrontData, prices: Prices) -> list[PriceRow]:
    """The base and each asked gain; and the front's end, where those say little of it."""

    def row(label: str, offer: Offer) -> PriceRow:
        if offer is prices.base:
            return PriceRow(label, offer.index, _kg(0), share(0), "Nothing", "nothing")
        base, point = (data["front"][each.index] for each in (prices.base, offer))
        shown, least_kg = offer.changes[:_MOST_CHANGES], _WORTH_NAMING * abs(offer.added_kg)
        others = [each for each in offer.changes[_MOST_CHANGES:] if abs(each.added_kg) >= least_kg]
        texts = [_change(each, base, point) for each in shown]
        if others:
            texts.append(f"also {', '.join(each.title for each in others)}")
        text = "; ".join(texts) or "smaller details"
        return PriceRow(
            label,
            offer.index,
            f"{_kg(offer.added_kg)} ({share(offer.more_mass, signed=True)})",
            share(offer.more_price, signed=True),
            text[0].upper() + text[1:],
            ", ".join(each.title for each in offer.changes[: _MOST_CHANGES + 1]),
        )

    reached = {gain: offer for gain, offer in prices.offers.items() if offer}
    base_kg = words.number(data["front"][prices.base.index]["mass_kg"], 3)
    rows = [PriceRow(_first(prices).capitalize(), prices.base.index, f"{base_kg}\u00a0kg")]
    rows += [row(_signed_gain(prices, gain), offer) for gain, offer in reached.items()]
    ends_early = len(reached) < len(prices.offers)
    all_free = all(offer is prices.base for offer in reached.values())
    if (ends_early or all_free) and prices.best not in (prices.base, *reached.values()):
        rows.append(row(_signed_gain(prices, prices.best.gain), prices.best))
    return rows


def not_reached(prices: Prices) -> str:
    missed = [_signed_gain(prices, gain) for gain, offer in prices.offers.items() if not offer]
    if not missed:
        return ""
    return f"No point reaches {', '.join(missed[:-1])}{' or ' if missed[:-1] else ''}{missed[-1]}."


def _change(change: Change, base: FrontPoint, point: FrontPoint) -> str:
    text = f"{change.title} {_kg(change.added_kg)}" if round(change.added_kg) else change.title
    if (name := change.variable) is None:
        return text
    before, after = (words.variable(present(each["design"])[name], name) for each in (base, point))
    first, _, rest = kind_of(name).partition("_")
    label = _SHORT.get(kind_of(name), rest if first in _OWN_WORDS else kind_of(name)).replace("_", " ")
    if stage_of(name) > 1:
        label += f" in stage {stage_of(name)}"
    unit = f"\u00a0{VARIABLES[name].unit}".rstrip()
    return f"{text} ({label} {before}\u00a0→\u00a0{after}{unit})"


def bargain(prices: Prices) -> str | None:
    if not prices.bargain:
        return None
    gain, offer = prices.bargain
    part = prices.paid(offer) / prices.paid(present(prices.offers[gain]))
    extra = "price" if prices.by_price else "mass"
    return (
        f"{_more(prices, offer.gain)} (point {offer.index + 1}) {_costs(prices, offer)}. "
        f"That is {share(part)} of the extra {extra} for {_gain(gain)}."
    )


def knee(data: FrontData) -> str | None:
    if not data["has_knee"]:
        return None
    index = present(data["knee"])
    point = data["front"][index]["objectives"]
    values = (
        f"{noun(each)} {words.objective(point[each['name']], each)} {each['unit']}"
        for each in data["objectives"]
    )
    payer = next(each for each in data["objectives"] if each["name"] == paying(data["objectives"]))
    return (
        f"point {index + 1}: {', '.join(map(str.rstrip, values))}. Past it, a gain costs at least "
        f"{words.floor(bend(data), 1)} times as much in {noun(payer)} as up to it."
    )


def reserve_warning(data: FrontData, tables: list[Prices]) -> str | None:
    """Reserve is easily taken for force."""
    by_name = {each.objective["name"]: each for each in tables}
    if "reserve" not in by_name or "force" in by_name:
        return None
    point, text = data["front"][leading(by_name["reserve"])[1].index], ""
    if (force_kn := point["rated_force_kn"]) is not None:
        text = (
            f" With a reserve of {words.floor(point['reserve'], 2)}, the whole drive is rated for "
            f"{words.permitted(force_kn)}\u00a0kN: {_gain(force_kn / data['press']['force_kn'] - 1)} "
            "more than the nominal force."
        )
    return (
        f"Reserve covers only the main shaft and the gears.{text} "
        "For the price of more force, choose the objectives mass,force."
    )


def proof(data: FrontData) -> tuple[str, str]:
    """A verdict of one or two words, and what it means."""
    search, front = data["search"], data["front"]
    if search["proven"]:
        (other,) = (each for each in data["objectives"] if each["name"] != "mass")
        return "Proven", (
            f"Each point is the lightest design for its {noun(other)}, and no step of more than "
            f"{share(FRONT_TOLERANCE)} is missing between them. This holds {among(data)}."
        )
    if search["out_of_time"]:
        return (
            "Not proven",
            "The time limit ended the search, so the front may have few points, or end early.",
        )
    if search["prove"] and search["provable"]:
        lightest = sum(
            (point["lower_bound_kg"] or 0) >= present(point["mass_kg"]) * (1 - PROOF_GAP) for point in front
        )
        return "Not proven", (
            f"The proof could not be completed, so points may be missing. Of the {len(front)} points, "
            f"{lightest} are proven to be the lightest of their kind."
        )
    text = "A better design may exist near any point."
    if search["exhaustive"]:
        text = "But every design that the brief allows was tried, with its secondary sizes set by rule."
    if search["provable"]:
        text += " The option --prove gives a proof."
    elif search["prove"]:
        text += " Only mass against force, reserve, size, motor_power or belt_life can be proven."
    return "Not proven", text


def findings(data: FrontData, tables: list[Prices]) -> list[tuple[str, str]]:
    """What else a reader should know before choosing, each with its label."""
    found = [("Not more force", reserve_warning(data, tables))]
    found += [("A bargain", bargain(each)) for each in tables]
    found.append(("Knee", knee(data)))
    if len(data["front"]) == 1 and not data["search"]["out_of_time"]:
        found.append(("No trade-off", "This design is the best found in every objective."))
    return [(label, text) for label, text in found if text]
