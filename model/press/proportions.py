"""The customary sizes of a main shaft: the empirical d_0, and table 1.1's proportions."""

from collections.abc import Mapping

import numpy as np

from crankpress.model.basics import series, table
from crankpress.model.basics.units import CM, MN, Array, Real
from crankpress.model.press import slide
from crankpress.model.press.press import Press
from crankpress.model.press.schemes import Scheme

# What a design may leave out and still be checked.
SECONDARY = ("fillet_radius", "web_width", "middle_length", "seat_diameter")
# What a first design is made of, where only d_0 is known.
PROPOSED_STEEL = "45-improved"
_PROPOSED = (
    *("fillet_radius", "pin_diameter", "pin_length", "journal_length", "web_thickness", "web_width"),
    *("middle_length", "seat_diameter", "seat_length"),
)
_LENGTHS = ("journal_length", "pin_length", "web_thickness", "web_width", "seat_length")
_ENOUGH_STEP = 10.0
_RANGES = {
    (row["family"], row["dimension"]): (float(row["least"]), float(row["most"]))
    for row in table.rows("proportions")
}


def empirical_journal_diameter(press: Press, scheme: Scheme) -> float:
    """The customary diameter of a journal, equations 1.1–1.8. It is shown, and limits nothing.

        d_0 = a·√(P + b), in cm

    P is the nominal force of one main shaft in MN. Where the textbook prints a range for a, its middle is
    taken. docs/method.md lists a and b.

    Args:
        press: Gives the force, the type and the number of cranks.
        scheme: The kind of shaft, which with the type chooses a and b.

    Returns:
        d_0, in mm.
    """
    force = press.force / MN / (press.cranks // scheme.throws)
    if press.type == "coining":
        factor, extra = 6.0, 0.0
    elif scheme.family == "gear-eccentric" or (press.type == "upsetter" and scheme.family == "single-throw"):
        factor, extra = 11.5, 0.0
    elif scheme.family == "eccentric":
        factor, extra = 10.3, 1.0
    elif scheme.family == "double-eccentric":
        factor, extra = 10.5, 2.5
    elif scheme.family == "double-throw":
        factor, extra = (14.0, 0.0) if force <= 1.8 else (9.0, 3.0)
    elif press.type == "automatic":
        factor, extra = 16.0, 0.0
    else:
        factor, extra = (14.0, 0.0) if force <= 2 else (12.0, 0.6)
    return factor * np.sqrt(force + extra) * CM


def follows_the_pin(scheme: Scheme, dimension: str) -> bool:
    """Whether its range is in multiples of d_a, and not of d_0."""
    return (scheme.family, dimension) == ("overhung", "pin_length")


def usual_range(
    scheme: Scheme, dimension: str, journal_diameter: Real, pin_diameter: Real = np.nan
) -> tuple[Real, Real]:
    """The least and largest size of a dimension by table 1.1, before rounding."""
    least, most = _RANGES[scheme.family, dimension]
    base = pin_diameter if follows_the_pin(scheme, dimension) else journal_diameter
    return least * base, most * base


def searched_range(
    press: Press, scheme: Scheme, dimension: str, journal_diameter: float, pin_diameter: float = np.nan
) -> tuple[Real, Real]:
    """``usual_range`` as the search takes it. An axle's ends may be shorter, and so may all by a setting."""
    least, most = usual_range(scheme, dimension, journal_diameter, pin_diameter)
    if scheme.block and dimension == "journal_length":
        least = press.settings.shortest_axle_end * journal_diameter
    return least * (1 - press.settings.proportion_allowance), most


def middle_length(press: Press, scheme: Scheme, journal_diameter: Real) -> Real:
    """Table 1.1's; of a double throw, what sets the shortest throws as far apart as the table needs."""
    least = usual_range(scheme, "middle_length", journal_diameter)[0]
    if scheme.throws == 2:
        pin, web = (
            usual_range(scheme, name, journal_diameter)[0] for name in ("pin_length", "web_thickness")
        )
        throw = (pin + 2 * web) * (1 - press.settings.proportion_allowance)
        least = np.maximum(least, slide.crank_spacing(press) - throw)
    return series.round_up(least)


def least_seat_step(press: Press, journal_diameter: Real) -> Real:
    """A hub needs a shoulder to stand against."""
    return np.minimum(press.settings.seat_shoulder * journal_diameter, _ENOUGH_STEP)


def departure(scheme: Scheme, sizes: Mapping[str, Real]) -> Real:
    """The largest factor by which a length lies outside its range, beyond which the shaft is no longer the
    beam that the method knows. Cranks may be any distance apart.
    """
    factor: Real = 1.0
    for name in {*_LENGTHS} & {*scheme.dimensions}:
        least, most = usual_range(scheme, name, sizes["journal_diameter"], sizes["pin_diameter"])
        factor = np.maximum(factor, np.maximum(least / sizes[name], sizes[name] / most))
    return factor


def usual_sizes(press: Press, scheme: Scheme, given: Mapping[str, Real]) -> dict[str, Real]:
    """The ``SECONDARY`` dimensions by table 1.1. The fillet fits on a shoulder that is given."""
    journal, pin = given["journal_diameter"], given["pin_diameter"]
    room: Real = np.inf
    if "web" in scheme.segments and "web_width" in given:
        room = given["web_width"] - np.maximum(pin, journal)
    elif "eccentric" in scheme.segments and not scheme.block:
        room = pin - least_eccentric_diameter(press, scheme, journal, 0.0)
    fillet = np.minimum(fillet_range(scheme, journal)[0], series.round_down(room / 2, series.FILLETS))
    sizes = {
        "fillet_radius": given.get("fillet_radius", fillet),
        "seat_diameter": seat_diameter(scheme, journal),
    }
    if "web" in scheme.segments:
        sizes["web_width"] = web_width(scheme, {"journal_diameter": journal, "pin_diameter": pin, **sizes})
    if "middle" in scheme.segments:
        sizes["middle_length"] = middle_length(press, scheme, journal)
    return sizes


def wanted_size(press: Press, scheme: Scheme, dimension: str, sizes: Mapping[str, Real]) -> Real:
    """What a first design takes of a dimension, before rounding: the middle of table 1.1's range.

    An eccentric or a web is larger where it must cover what stands on it.
    """
    journal = sizes["journal_diameter"]
    least, most = usual_range(scheme, dimension, journal, sizes.get("pin_diameter", np.nan))
    middle = (least + most) / 2 if np.any(least < most) else least
    if dimension == "pin_diameter":
        return np.maximum(middle, least_eccentric_diameter(press, scheme, journal, sizes["fillet_radius"]))
    if dimension == "web_width":
        return np.maximum(middle, np.maximum(sizes["pin_diameter"], journal) + 2 * sizes["fillet_radius"])
    return middle


def proposed_sizes(press: Press, scheme: Scheme, given: Mapping[str, Real]) -> dict[str, float]:
    """Each dimension that is not ``given``, from d_0 by table 1.1, in the order in which they follow.

    The textbook rounds up to a standard size. Only the fillet is rounded down, as in ``fillet_range``.
    """
    sizes, journal = dict(given), given["journal_diameter"]
    for name in _PROPOSED:
        if name in given or name not in scheme.dimensions:
            continue
        if name == "seat_diameter":
            sizes[name] = seat_diameter(scheme, journal)
        elif name == "middle_length":
            sizes[name] = middle_length(press, scheme, journal)
        elif name == "fillet_radius":
            sizes[name] = series.round_down(wanted_size(press, scheme, name, sizes), series.FILLETS)
        else:
            sizes[name] = series.round_up(wanted_size(press, scheme, name, sizes))
    return {name: float(size) for name, size in sizes.items() if name not in given}


def web_width(scheme: Scheme, sizes: Mapping[str, Real]) -> Real:
    """Table 1.1's, or more where the pin's fillet needs the room."""
    usual = usual_range(scheme, "web_width", sizes["journal_diameter"])[0]
    return series.round_up(np.maximum(usual, sizes["pin_diameter"] + 2 * sizes["fillet_radius"]))


def fillet_range(scheme: Scheme, journal_diameter: Real) -> tuple[Array, Array]:
    """The least and largest standard fillet. Their series is too coarse to round up."""
    least, most = usual_range(scheme, "fillet_radius", journal_diameter)
    return series.round_down(least, series.FILLETS), series.round_down(most, series.FILLETS)


def seat_diameter(scheme: Scheme, journal_diameter: Real) -> Real:
    """d_1. A wheel between the bearings has to pass over the journal, so its seat is a step up."""
    step = np.where(journal_diameter <= 100, 5.0, 10.0)
    return journal_diameter - step if scheme.wheel_overhung else journal_diameter + step


def bush_outside(press: Press, bore: Real) -> Real:
    return bore * (1 + 2 * press.settings.bush_wall)


def least_eccentric_diameter(press: Press, scheme: Scheme, journal_diameter: Real, fillet: Real) -> Real:
    """An eccentric covers the shaft that it stands on, or its bush on an axle, with a fillet all round.

    A pin has no such limit.
    """
    if "eccentric" not in scheme.segments:
        return 0 * journal_diameter
    if scheme.block:
        walled = press.settings.axle_eccentric_wall * journal_diameter
        return np.maximum(walled, bush_outside(press, journal_diameter) + 2 * fillet) + 2 * press.throw
    covered = journal_diameter + 2 * press.throw
    if "middle" in scheme.segments:
        covered = np.maximum(covered, usual_range(scheme, "middle_diameter", journal_diameter)[0])
    return covered + 2 * fillet
