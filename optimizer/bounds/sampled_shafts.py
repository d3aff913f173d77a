"""A first look at every crank, through a few of its shafts at the corners of their ranges.

each quantity that a shaft passes on ≥ its least over the sample, which holds the shortest shaft
"""

from itertools import compress

import numpy as np

from crankpress.model.basics.units import Array
from crankpress.model.parts import main_shaft, shaft_strength
from crankpress.model.parts.shaft_loads import ShaftLoads
from crankpress.model.parts.shaft_shape import ShaftShape
from crankpress.model.press.duty import hardest_duty_of
from crankpress.model.press.layout import Layout
from crankpress.optimizer.bounds import tuning
from crankpress.optimizer.bounds.assumptions import (
    LEAST_SHAFT_LOAD,
    LONGEST_SEAT,
)
from crankpress.optimizer.bounds.main_shaft import PASSED_ON, completed, lengths_of, shaft_figures
from crankpress.optimizer.bounds.shaft_forces import overhung_seat
from crankpress.optimizer.space.rows import Rows, crossed, product
from crankpress.optimizer.space.space import Space

# A sample of a crank's shafts, as shares of each range. Other lengths are the least; a last is the longest.
_SAMPLE = {
    "journal_length": np.repeat([0.0, 0.5, 1.0], 8),
    "pin_length": np.tile([0.0, 0.3, 0.6, 1.0], 6),
    "web_thickness": np.tile(np.repeat([0.0, 1.0], 4), 3),
}


def _seat_may_hold(space: Space, layout: Layout, cranks: Rows, lengths: list[dict[str, Array]]) -> Array:
    """Which overhung seats carry the torque alone, in some joint and steel, at their longest."""
    scheme, duty = layout.scheme, hardest_duty_of(space.press)
    if not (section := overhung_seat(scheme)):
        return np.ones(cranks.size, dtype=bool)
    ends = {
        name: np.array([each[name][-1 if name == "seat_length" else 0] for each in lengths])
        for name in lengths[0]
    }
    options = product(seat_joint=space.sizes["seat_joint"], shaft_steel=space.values("shaft_steel"))
    rows = crossed(cranks.having(ends), options)
    loads = ShaftLoads(layout, ShaftShape(space.press, scheme, rows), duty.motion)
    holds = space.limits.may_meet(
        [shaft_strength.section_check(duty, loads, section, rows["shaft_steel"])], LEAST_SHAFT_LOAD
    )
    holds = holds & space.limits.may_meet(
        [main_shaft.hub_check(layout, rows, rows["seat_joint"])], LONGEST_SEAT
    )
    return np.asarray(np.broadcast_to(holds, rows.size).reshape(cranks.size, -1).any(axis=1))


def with_sampled_shafts(space: Space, layout: Layout, cranks: Rows) -> Rows:
    """The cranks that have shafts, with the least of what those pass on, from the corners of their ranges.

    ``weakness`` is the least utilisation among a few shafts, and ``thin_section`` numbers a section at which
    they all fail by far, or is −1. These are hints of where to begin, and no bounds.
    """
    sizes = list(zip(cranks["journal_diameter"], cranks["pin_diameter"], strict=True))
    of_sizes = {each: lengths_of(space, layout, *each) for each in set(sizes)}
    lengths = [of_sizes[each] for each in sizes]
    whole = np.array([all(map(len, each.values())) for each in lengths])
    cranks, lengths, steels = cranks.where(whole), list(compress(lengths, whole)), space.values("shaft_steel")
    if not cranks.size or not len(steels):
        return Rows(0)
    holds = _seat_may_hold(space, layout, cranks, lengths)
    cranks, lengths = cranks.where(holds), list(compress(lengths, holds))
    if not cranks.size:
        return cranks
    samples = {}
    for name in lengths[0]:
        shares = np.append(_SAMPLE[name] if name in _SAMPLE else 0 * _SAMPLE["pin_length"], 1.0)
        samples[name] = np.ravel(
            [each[name][np.rint(shares * (len(each[name]) - 1)).astype(int)] for each in lengths]
        )
    rows = cranks.take(np.repeat(np.arange(cranks.size), len(shares))).having(samples)
    rows = rows.having(completed(space, layout, rows))
    shape, duty = ShaftShape(space.press, layout.scheme, rows), hardest_duty_of(space.press)
    radius = tuning.USUAL_WHEEL_RADIUS * rows["journal_diameter"] if layout.stages else None
    loads = ShaftLoads(layout, shape, duty.motion, wheel_radius=radius)
    checks = shaft_strength.strength(duty, loads, steels[-1]).checks
    by_section = np.array(
        [
            np.broadcast_to(check.utilisation, rows.size).reshape(cranks.size, -1).min(axis=1)
            for check, _ in zip(checks, layout.scheme.sections, strict=False)
        ]
    )
    by_section[[each is overhung_seat(layout.scheme) for each in layout.scheme.sections]] = 0.0
    used = space.limits.used(checks + shaft_strength.steel_free_checks(duty, loads), LEAST_SHAFT_LOAD)
    rows = rows.having(shaft_figures(layout, shape) | {"weakness": used})
    least = {name: rows[name].reshape(cranks.size, -1).min(axis=1) for name in (*PASSED_ON, "weakness")}
    widest = rows["frame_width"].reshape(cranks.size, -1).max(axis=1)
    looks_thin = (least["weakness"] > tuning.LOOKS_TOO_THIN) & (by_section.max(axis=0) > 1)
    thin_section = np.where(looks_thin, by_section.argmax(axis=0), -1)
    return cranks.having(least | {"widest_frame": widest, "thin_section": thin_section})
