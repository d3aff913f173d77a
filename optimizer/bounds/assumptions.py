"""What the proof assumes: the constants that affect its soundness. Those in ``tuning`` affect only speed.

Each place that drops partial designs names here what it needs of a check. One that does not declare as much
takes no part there.
"""

from dataclasses import replace

from crankpress.model.basics.checks import Declaration
from crankpress.model.parts.belts import BELT_VARIABLES
from crankpress.model.parts.gears import FAMILY_NAMES, SHIFTS, TEETH
from crankpress.model.press.duty import FINE_STEP_DEG
from crankpress.model.press.schemes import DIMENSIONS

# Relative. Masses this close are equal, and a bound gives way by as much to the rounding of its sums.
ROUNDING = 1e-9
# A complete design's bound is its mass, summed in another order.
LEAF_ROUNDING = 1e-7
# A whole multiple, so that a shaft that fails at these angles fails on the fine grid.
CLOSER_STEP_DEG = 8 * FINE_STEP_DEG

_BORES = ("countershaft_diameter", "seat_diameter", "journal_diameter", "pin_diameter")

# All that the check reads is chosen.
WIDTH_KNOWN = Declaration(reads=("module", "face_width", *FAMILY_NAMES))
TEETH_KNOWN = Declaration(reads=("pinion_teeth", "wheel_teeth", *SHIFTS))
PAIR_KNOWN = Declaration(reads=(*TEETH, *SHIFTS, *FAMILY_NAMES))
BLANK_KNOWN = Declaration(reads=("module", "wheel_teeth", "wheel_material"))
SHAPE_KNOWN = Declaration(reads=(*DIMENSIONS, "seat_joint", "design_torque"))
PULLEY_KNOWN = Declaration(reads=("belt_section", "motor_pulley", "motor_power", "motor_speed"))
PULLEYS_KNOWN = Declaration(
    reads=("belt_section", "motor_pulley", "flywheel_diameter", "motor_power", "motor_speed")
)
LENGTH_KNOWN = Declaration(reads=("belt_section", "belt_length"))
COUNT_KNOWN = Declaration(reads=("belt_section", "belt_count"))
LOOP_KNOWN = Declaration(reads=tuple(name for name in BELT_VARIABLES if name != "belt_count"))
SPEEDS_KNOWN = Declaration(reads=(*BELT_VARIABLES, "pinion_teeth", "wheel_teeth", "gear_ratio"))

# Some of it is only bounded.
LEAST_BORE = Declaration(reads=(*TEETH, *SHIFTS, *FAMILY_NAMES, *_BORES), never_better_with=_BORES)
FEWEST_BELTS = Declaration(reads=BELT_VARIABLES, never_worse_with=("belt_count",))
FEWEST_BELTS_PULL = Declaration(reads=(*BELT_VARIABLES, "pulley_support"), never_better_with=("belt_count",))
LEAST_CYCLE = Declaration(
    ignores=("belt_length",),
    never_worse_with=("gear_ratio",),
    never_better_with=("work_j", "engagement_j", "belt_count"),
)
LEAST_CLUTCH_LOAD = Declaration(
    never_worse_with=("work_j",),
    never_better_with=("design_torque", "shaft_inertia", "frame_width", "countershaft_diameter", "overspeed"),
)
LEAST_STARTED = Declaration(
    never_better_with=("shaft_inertia", "frame_width", "countershaft_diameter", "overspeed")
)
LEAST_SHAFT_LOAD = Declaration(
    never_better_with=("clutch_mass_kg", "clutch_length", "clutch_outside", "flywheel_mass_kg"), convex=True
)
LONGEST_SEAT = Declaration(reads=SHAPE_KNOWN.reads, never_worse_with=("seat_length",))
LEAST_FLYWHEEL = Declaration(never_better_with=("flywheel_width",))
LEAST_WEIGHTS = Declaration(never_better_with=("clutch_mass_kg", "flywheel_mass_kg", "belt_pull"))
LEAST_CARRIED = Declaration(
    never_better_with=(
        *("clutch_mass_kg", "clutch_length", "clutch_outside", "bearing_outside", "crank_sweep"),
        *("flywheel_mass_kg", "flywheel_width", "belt_pull"),
    )
)
WIDEST_FRAME = Declaration(
    never_worse_with=("frame_width",), never_better_with=LEAST_CARRIED.never_better_with
)
NARROWEST_FRAME = Declaration(never_better_with=(*LEAST_CARRIED.never_better_with, "frame_width"))
WIDEST_FRAME_SHORTEST_SEAT, NARROWEST_FRAME_SHORTEST_SEAT = (
    replace(each, never_better_with=(*each.never_better_with, "seat_length"))
    for each in (WIDEST_FRAME, NARROWEST_FRAME)
)

# The tree keeps one design of those that differ only in these: the lightest that meets its checks.
DOMINANCE = Declaration(
    ignores=(
        *("pinion_material", "wheel_material", "shaft_steel"),
        *("countershaft_diameter", "countershaft_steel", "bearing"),
    ),
    never_better_with=("belt_length", "belt_count"),
)
