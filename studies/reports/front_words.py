"""What is said of a front, on its page and in the terminal. Every sentence is computed from its points."""

import re
from dataclasses import dataclass

from crankpress.model.analysis.steps.quantities import variable_title
from crankpress.model.assembly import VARIABLES
from crankpress.model.press.variables import kind_of, stage_of
from crankpress.optimizer.outcome import FRONT_TOLERANCE, PROOF_GAP
from crankpress.studies.locale import N_, _, decimal, is_english, pgettext
from crankpress.studies.reports import labels, names, words
from crankpress.studies.reports.front_prices import GROUPS, Change, Offer, Prices
from crankpress.studies.reports.verdict import among
from crankpress.studies.results.front_types import FrontData, FrontPoint, ObjectiveData
from crankpress.studies.results.knee import bend, paying
from crankpress.studies.results.schema import present

# The gain that the headline prices, if the front reaches it.
_USUAL_GAIN = 0.2
# So many parts are described. The others are named if they make up this share of the added mass.
_MOST_CHANGES, _WORTH_NAMING = 2, 0.1
_NOUNS = {
    "mass": N_("mass"),
    "force": N_("rated force"),
    "cost": N_("price"),
    "reserve": N_("reserve"),
    "belt_life": N_("belt life"),
    "motor_power": N_("motor power"),
    "underrun": N_("underrun"),
    "size": N_("wheel diameter"),
}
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
    return _(_NOUNS[objective["name"]])


def _of(objective: ObjectiveData) -> str:
    """The noun as what there is more or less of."""
    return {
        "mass": pgettext("genitive", "mass"),
        "force": pgettext("genitive", "rated force"),
        "cost": pgettext("genitive", "price"),
        "reserve": pgettext("genitive", "reserve"),
        "belt_life": pgettext("genitive", "belt life"),
        "motor_power": pgettext("genitive", "motor power"),
        "underrun": pgettext("genitive", "underrun"),
        "size": pgettext("genitive", "wheel diameter"),
    }[objective["name"]]


def share(value: float, *, signed: bool = False) -> str:
    """A share in per cent: whole from 10 % on, and with one decimal below."""
    text = f"{100 * value:.{0 if abs(value) >= 0.0995 else 1}f}".removesuffix(".0")
    sign = "+" if signed and float(text) > 0 else ""
    return decimal(f"{sign}{'0' if float(text) == 0 else text}\u00a0%".replace("-", "−"))


def _gain(value: float) -> str:
    """A gain is a promise, and so is never rounded up."""
    return re.sub(r"\D0$", "", words.floor(100 * value, 1)) + "\u00a0%"


def _kg(added_kg: float) -> str:
    return _in_kg(f"{round(added_kg):+d}".replace("-", "−") if round(added_kg) else "0")


def _in_kg(number: str) -> str:
    return f"{number}\u00a0{names.unit('kg')}"


def _signed_gain(prices: Prices, value: float) -> str:
    return ("+" if prices.objective["sense"] == "max" else "−") + _gain(value)


def _costs(prices: Prices, gain: float, offer: Offer, point: str = "") -> str:
    """What a gain costs, as a sentence. ``point`` follows the gain."""
    is_more, is_free = prices.objective["sense"] == "max", not round(offer.added_kg)
    is_signed = prices.objective["name"] != "cost" and min(offer.more_mass, offer.more_price) < 0
    if prices.objective["name"] == "cost" and is_free:
        text = _("A saving of {gain} in price{point} costs nothing in mass.")
    elif prices.objective["name"] == "cost":
        text = _("A saving of {gain} in price{point} costs {mass} in mass ({kg}).")
    elif is_signed and is_more:
        text = _("{gain} more {noun}{point} changes the mass by {mass} ({kg}) and the price by {price}.")
    elif is_signed:
        text = _("{gain} less {noun}{point} changes the mass by {mass} ({kg}) and the price by {price}.")
    elif is_free and is_more:
        text = _("{gain} more {noun}{point} costs nothing in mass and {price} in price.")
    elif is_free:
        text = _("{gain} less {noun}{point} costs nothing in mass and {price} in price.")
    elif is_more:
        text = _("{gain} more {noun}{point} costs {mass} in mass ({kg}) and {price} in price.")
    else:
        text = _("{gain} less {noun}{point} costs {mass} in mass ({kg}) and {price} in price.")
    return text.format(
        gain=_gain(gain),
        noun=_of(prices.objective),
        point=point,
        mass=share(offer.more_mass, signed=is_signed),
        price=share(offer.more_price, signed=is_signed),
        kg=_kg(offer.added_kg) if is_signed else _in_kg(f"{offer.added_kg:.0f}"),
    )


def leading(prices: Prices) -> tuple[float, Offer]:
    """The gain that the headline prices: the usual one, or else the nearest that costs something."""
    priced = {gain: offer for gain, offer in prices.offers.items() if offer and offer is not prices.base}
    if not priced:
        return prices.best.gain, prices.best
    gain = min(priced, key=lambda each: (round(abs(each - _USUAL_GAIN), 6), each))
    return gain, priced[gain]


def headline(prices: Prices) -> str:
    gain, offer = leading(prices)
    if offer is not prices.base:
        return _costs(prices, gain, offer)
    text = _("No point has a better {noun} than the lightest design.")
    if prices.by_price:
        text = _("No point has a better {noun} than the cheapest design.")
    return text.format(noun=_of(prices.objective))


def heading(prices: Prices) -> str:
    return _("{noun}: what each step costs").format(noun=noun(prices.objective).capitalize())


def counted_from(prices: Prices) -> str:
    """What the table's percentages are of."""
    objective = prices.objective
    base = f"{words.number(objective['base'])} {objective['unit']}"
    if not objective["unit"]:
        base = _("a {noun} of {value}").format(noun=_of(objective), value=base.rstrip())
    if prices.by_price:
        return _("Gains count from {base}; mass and price from the cheapest design.").format(base=base)
    return _("Gains count from {base}; mass and price from the lightest design.").format(base=base)


def _title(change: Change) -> str:
    """Of a group, or of a piece that is in none."""
    is_group = any(group.title == change.title for group in GROUPS)
    return _(change.title) if is_group else labels.part(change.title).lower()


def price_rows(data: FrontData, prices: Prices) -> list[PriceRow]:
    """The base and each asked gain; and the front's end, where those say little of it."""

    def row(label: str, offer: Offer) -> PriceRow:
        if offer is prices.base:
            return PriceRow(label, offer.index, _kg(0), share(0), _("Nothing"), _("Nothing").lower())
        base, point = (data["front"][each.index] for each in (prices.base, offer))
        shown, least_kg = offer.changes[:_MOST_CHANGES], _WORTH_NAMING * abs(offer.added_kg)
        others = [each for each in offer.changes[_MOST_CHANGES:] if abs(each.added_kg) >= least_kg]
        texts = [_change(each, base, point) for each in shown]
        if others:
            texts.append(_("also {parts}").format(parts=", ".join(map(_title, others))))
        text = "; ".join(texts) or _("smaller details")
        return PriceRow(
            label,
            offer.index,
            f"{_kg(offer.added_kg)} ({share(offer.more_mass, signed=True)})",
            share(offer.more_price, signed=True),
            text[0].upper() + text[1:],
            ", ".join(map(_title, offer.changes[: _MOST_CHANGES + 1])),
        )

    reached = {gain: offer for gain, offer in prices.offers.items() if offer}
    base_kg = words.number(data["front"][prices.base.index]["mass_kg"], 3)
    rows = [PriceRow(_("Cheapest") if prices.by_price else _("Lightest"), prices.base.index, _in_kg(base_kg))]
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
    text = _("No point reaches {gains} or {gain}.") if missed[:-1] else _("No point reaches {gain}.")
    return text.format(gains=", ".join(missed[:-1]), gain=missed[-1])


def _change(change: Change, base: FrontPoint, point: FrontPoint) -> str:
    text = f"{_title(change)} {_kg(change.added_kg)}" if round(change.added_kg) else _title(change)
    if (name := change.variable) is None:
        return text
    before, after = (labels.value(present(each["design"])[name], name) for each in (base, point))
    unit = f"\u00a0{names.unit(VARIABLES[name].unit)}".rstrip()
    return f"{text} ({_short(name)} {before}\u00a0→\u00a0{after}{unit})"


def _short(name: str) -> str:
    """A variable beside the name of its part."""
    if not is_english():
        own = names.of_variable(name) if stage_of(name) > 1 else _(variable_title(name))
        return f"{names.lowered(own)}:"
    first, _bar, rest = kind_of(name).partition("_")
    label = _SHORT.get(kind_of(name), rest if first in _OWN_WORDS else kind_of(name)).replace("_", " ")
    return f"{label} in stage {stage_of(name)}" if stage_of(name) > 1 else label


def bargain(prices: Prices) -> str | None:
    if not prices.bargain:
        return None
    gain, offer = prices.bargain
    part = prices.paid(offer) / prices.paid(present(prices.offers[gain]))
    compared = _("That is {part} of the extra mass for {gain}.")
    if prices.by_price:
        compared = _("That is {part} of the extra price for {gain}.")
    point = " " + _("(point {number})").format(number=offer.index + 1)
    return f"{_costs(prices, offer.gain, offer, point)} {compared.format(part=share(part), gain=_gain(gain))}"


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
    return _(
        "point {number}: {values}. Past it, a gain costs at least {times} times as much in {noun} as "
        "up to it."
    ).format(
        number=index + 1,
        values=labels.listed(map(str.rstrip, values)),
        times=words.floor(bend(data), 1),
        noun=_of(payer),
    )


def reserve_warning(data: FrontData, tables: list[Prices]) -> str | None:
    """Reserve is easily taken for force."""
    by_name = {each.objective["name"]: each for each in tables}
    if "reserve" not in by_name or "force" in by_name:
        return None
    point = data["front"][leading(by_name["reserve"])[1].index]
    sentences = [_("Reserve covers only the main shaft and the gears.")]
    if (force_kn := point["rated_force_kn"]) is not None:
        sentences.append(
            _(
                "With a reserve of {reserve}, the whole drive is rated for {force}\u00a0kN: {gain} more than "
                "the nominal force."
            ).format(
                reserve=words.floor(point["reserve"], 2),
                force=words.permitted(force_kn),
                gain=_gain(force_kn / data["press"]["force_kn"] - 1),
            )
        )
    return " ".join([*sentences, _("For the price of more force, choose the objectives mass,force.")])


def proof(data: FrontData) -> tuple[str, str]:
    """A verdict of one or two words, and what it means."""
    search, front = data["search"], data["front"]
    if search["proven"]:
        (other,) = (each for each in data["objectives"] if each["name"] != "mass")
        return _("Proven"), _(
            "Each point is the lightest design for its {noun}, and no step of more than {step} is missing "
            "between them. This holds {among}."
        ).format(noun=_of(other), step=share(FRONT_TOLERANCE), among=among(data))
    if search["out_of_time"]:
        return (
            _("Not proven"),
            _("The time limit ended the search, so the front may have few points, or end early."),
        )
    if search["prove"] and search["provable"]:
        lightest = sum(
            (point["lower_bound_kg"] or 0) >= present(point["mass_kg"]) * (1 - PROOF_GAP) for point in front
        )
        return _("Not proven"), _(
            "The proof could not be completed, so points may be missing. Of the {count} points, "
            "{lightest} are proven to be the lightest of their kind."
        ).format(count=len(front), lightest=lightest)
    sentences = [_("A better design may exist near any point.")]
    if search["exhaustive"]:
        sentences = [
            _("But every design that the brief allows was tried, with its secondary sizes set by rule.")
        ]
    if search["provable"]:
        sentences.append(_("The option --prove gives a proof."))
    elif search["prove"]:
        sentences.append(_("Only mass against force, reserve, size, motor_power or belt_life can be proven."))
    return _("Not proven"), " ".join(sentences)


def findings(data: FrontData, tables: list[Prices]) -> list[tuple[str, str]]:
    """What else a reader should know before choosing, each with its label."""
    found = [(_("Not more force"), reserve_warning(data, tables))]
    found += [(_("A bargain"), bargain(each)) for each in tables]
    found.append((_("Knee"), knee(data)))
    if len(data["front"]) == 1 and not data["search"]["out_of_time"]:
        found.append((_("No trade-off"), _("This design is the best found in every objective.")))
    return [(label, text) for label, text in found if text]
