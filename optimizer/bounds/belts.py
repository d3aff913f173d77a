"""Every motor with every belt drive that it can run, and the least that each such drive weighs.

    m(motor, belts, flywheel) ≥ m(motor, belts) + m(flywheel in the lightest cycle of the space)

No design works less in a stroke than the crank with the least friction, and more work never allows a lighter
flywheel or a weaker motor.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from crankpress.model.basics.units import Array, Real
from crankpress.model.parts import flywheel
from crankpress.model.parts.belts import BELT_VARIABLES, BeltDrive
from crankpress.model.parts.drive import flywheel_speeds
from crankpress.model.parts.energy import Cycle, InertiaNeeded, motor_curve
from crankpress.model.parts.flywheel import SizedFlywheel
from crankpress.optimizer.bounds import assumptions
from crankpress.optimizer.bounds.cranks import cranks
from crankpress.optimizer.space.rows import Rows, crossed, product
from crankpress.optimizer.space.space import Space
from crankpress.optimizer.space.tables import Inputs

RIM_CHOICES = ("flywheel_width", "flywheel_web")
POWER_INPUTS = Inputs(
    variables=BELT_VARIABLES,
    parts=("drive", "motor", "belt", "flywheel"),
    limits=("belt_life", "size", "underrun"),
)


def sized_flywheel(space: Space, rows: Rows, cycle: Cycle, gear_ratio: Real | None) -> SizedFlywheel:
    """With no ``gear_ratio`` it is that of any, for a cycle that all rows share."""
    belt, needed = BeltDrive.of(space.press, rows), None
    if gear_ratio is None:
        (power_kw, speed_rpm), gear_ratio = motors_of(space), np.inf
        needed = InertiaNeeded(
            cycle, power_kw, motor_curve(space.press, power_kw, speed_rpm), 1.0, gear_ratio
        )
        needed = needed.of_drives(rows["motor"], belt.flywheel_rpm)
    given = {name: rows[name] for name in RIM_CHOICES if name in rows}
    return SizedFlywheel(
        cycle, belt, gear_ratio, sizes=space.sizes, given=given, utilisation=space.limits.of, needed=needed
    )


def widest_rim(space: Space, sized: SizedFlywheel) -> Real:
    return sized.rim.widest * space.limits.of("flywheel.width")


def least_flywheel_kg(space: Space, sized: SizedFlywheel) -> Array:
    """With any rim. Infinite where the flywheel or the motor fails in this cycle and in any harder one."""
    checks = [*sized.diameter_checks(), sized.cycle.motor_check(sized.belt.power_kw)]
    holds = space.limits.may_meet(checks, assumptions.LEAST_CYCLE)
    return np.where(holds, sized.rim.least_kg(widest_rim(space, sized)), np.inf)


def motors_of(space: Space) -> tuple[Array, Array]:
    """Powers and speeds, which the drives number in their column ``motor``."""
    return space.table("motors", Inputs(variables=("motor_power", "motor_speed"), parts=()), Space.motors)


def _lightest_cycle(space: Space) -> Cycle:
    whole = space.whole
    works = [cranks(whole, scheme).get("work_j", ()) for scheme in space.press.schemes]
    return Cycle(space.press, 0, min(min(work, default=np.inf) for work in works), 0.0)


def _pulley_pairs(space: Space, section: int, geared: bool) -> Rows:
    """Motors and pulleys that meet their own checks, with a flywheel that is not hopeless."""
    press, may_meet = space.press, space.limits.may_meet
    cycle = space.table("lightest cycle", Inputs(variables=(), parts=()), _lightest_cycle)
    power_kw, speed_rpm = motors_of(space)
    motors = Rows(len(power_kw)).having(
        {"motor": np.arange(len(power_kw)), "motor_power": power_kw, "motor_speed": speed_rpm}
    )
    motors = motors.where(may_meet([cycle.motor_check(power_kw)], assumptions.LEAST_CYCLE))
    rows = crossed(motors, product(motor_pulley=space.values("motor_pulley")))
    unknown = {"flywheel_diameter": np.nan, "belt_length": np.nan, "belt_count": 1.0}
    rows = rows.having({"belt_section": section, **unknown})
    rows = rows.where(may_meet(BeltDrive.of(press, rows).pulley_checks(geared), assumptions.PULLEY_KNOWN))
    rows = crossed(rows, product(flywheel_diameter=space.values("flywheel_diameter")))
    drive = BeltDrive.of(press, rows)
    checks = [*drive.pulley_checks(geared), *flywheel.size_checks(press.settings, drive.flywheel)]
    slowest, fastest = flywheel_speeds(press, 1.0, space.limits.of("drive.rate"))
    on_rate = (drive.flywheel_rpm >= slowest) & (geared | (drive.flywheel_rpm <= fastest))
    rows = rows.where(may_meet(checks, assumptions.PULLEYS_KNOWN) & on_rate)
    rows = rows.having({"least_kg": least_flywheel_kg(space, sized_flywheel(space, rows, cycle, None))})
    return rows.where(np.isfinite(rows["least_kg"])).copied()


def _with_belts(space: Space, rows: Rows, section: int) -> Rows:
    """Each pulley pair with its shortest belt, and with each longer one that lets it do with fewer.

    A longer belt pulls the motor less, so it is also kept where it spares the pulley its own bearings. Any
    other belts are heavier, need a wider flywheel and pull its shaft no less.
    """

    def drive(some: Rows, length: Real, count: Real) -> BeltDrive:
        pulleys = some["motor_pulley"], some["flywheel_diameter"]
        return BeltDrive(press, section, *pulleys, length, count, some["motor_power"], some["motor_speed"])

    press, may_meet = space.press, space.limits.may_meet
    lengths, counts = space.values("belt_length"), space.values("belt_count")
    counts = counts[may_meet(drive(rows, np.nan, counts).count_checks(), assumptions.COUNT_KNOWN)]
    lengths = lengths[
        may_meet(drive(rows.take(np.arange(1)), lengths, 1.0).length_checks(), assumptions.LENGTH_KNOWN)
    ]
    supports = space.whole.values("pulley_support")
    # The fewest so far with the lightest support, and with any.
    fewest, fewest_of_all, found = np.full(rows.size, len(counts)), np.full(rows.size, len(counts)), []
    for length in lengths if len(counts) else ():
        goes_round = may_meet(drive(rows, length, 1.0).length_checks(), assumptions.LOOP_KNOWN)
        fitting = np.flatnonzero((fewest > 0) & goes_round)
        before, low = fewest[fitting], np.zeros(len(fitting), dtype=np.intp)
        high, probe = before.copy(), before - 1
        # One belt fewer is tried first, since it mostly fails; then the rest by halving.
        while len(unsettled := np.flatnonzero(low < high)):
            some = drive(rows.take(fitting[unsettled]), length, counts[probe[unsettled]])
            holds = may_meet(some.load_checks(), assumptions.FEWEST_BELTS)
            high[unsettled[holds]] = probe[unsettled[holds]]
            low[unsettled[~holds]] = probe[unsettled[~holds]] + 1
            probe = (low + high) // 2
        fitting, high = fitting[high < before], high[high < before]
        some = drive(rows.take(fitting), length, counts[high])
        support = some.pulley_support(supports, space.limits.of("motor.radial_load"))
        holds = may_meet([some.support_check(support)], assumptions.FEWEST_BELTS_PULL)
        lightest = holds & (support == supports[0])
        kept = lightest | (holds & (high < fewest_of_all[fitting]))
        fewest[fitting[lightest]] = high[lightest]
        np.minimum.at(fewest_of_all, fitting[kept], high[kept])
        chosen = {"belt_length": length, "belt_count": counts[high], "pulley_support": support}
        found.append(rows.take(fitting).having(chosen).where(kept))
    return Rows.joined(found)


def _for_more_force(space: Space, rows: Rows) -> Rows:
    """Those of the brief's own drives that may do. No check of the belts follows the force."""
    if not rows.size:
        return rows
    cycle = space.table("lightest cycle", Inputs(variables=(), parts=()), _lightest_cycle)
    flywheel_kg = least_flywheel_kg(space, sized_flywheel(space, rows, cycle, None))
    return rows.having({"least_kg": rows["kg_motor_and_belts"] + flywheel_kg}).where(np.isfinite(flywheel_kg))


def _of_section(space: Space, section: int, geared: bool) -> Rows:
    rows = _pulley_pairs(space, section, geared)
    if rows.size:
        rows = _with_belts(space, rows, section)
    if not rows.size:
        return rows
    drive = BeltDrive.of(space.press, rows)
    kg = drive.weigh(rows["pulley_support"]).mass_kg + space.press.motors.mass_kg(
        drive.power_kw, drive.speed_rpm
    )
    return rows.having(
        {"kg_motor_and_belts": kg, "least_kg": kg + rows["least_kg"], "flywheel_rpm": drive.flywheel_rpm}
    )


def belt_drives(space: Space, geared: bool) -> Rows:
    """The drives by ascending ``flywheel_rpm``, with ``least_kg``: their mass in the lightest cycle."""
    if (of_brief := space.at_nominal_force) is not space:
        return _for_more_force(space, belt_drives(of_brief, geared)).copied()
    inputs = replace(
        POWER_INPUTS, variables=[name for name in POWER_INPUTS.variables if name != "belt_section"]
    )
    rows = Rows.joined(
        [
            space.table(
                ("belts", section, geared), inputs, partial(_of_section, section=section, geared=geared)
            )
            for section in space.values("belt_section").tolist()
        ]
    )
    return rows.take(np.argsort(rows["flywheel_rpm"], kind="stable")).copied() if rows.size else rows
