"""The bounds' constants that affect only speed and memory. Any value leaves each bound a bound."""

from crankpress.optimizer.bounds.grids import Grid

# Cells of speed ratio: for the bounds that cover every ratio at once, and for single partial designs.
RATIOS, FINE_RATIOS = Grid(0.02), Grid(0.005)

# Main shaft. The tooth force goes as d_0/R_к. A crank that looks too thin is first tried at one section.
MOST_SHAFTS, SHAFTS_AT_ONCE, LOOKS_TOO_THIN = 50_000, 3000, 1.15
FORCE_PROBES, TOOTH_FORCES = (0.0, 0.18, 0.36), Grid(0.005)
# A shaft so near its limit is also checked between the load graph's corners.
NEAR_ITS_LIMIT = 0.9
USUAL_WHEEL_RADIUS = 5.0  # in d_0

# Gears
MOST_PAIRS, MOST_REMEMBERED_PAIRS = 2_500_000, 1_500_000
PAIR_MASSES, CRANK_LOADS, ROUGH_FRAMES, WHEEL_FORCES = Grid(0.04), Grid(0.03), Grid(0.1), Grid(0.04)
# So many cells of ``WHEEL_FORCES`` reach from 1 N to 40 MN.
FORCE_CELLS = 450
FRAMES, LENGTHS, ROUGH_LENGTHS, BARE_STEP = Grid(0.01), Grid(0.008), Grid(0.2), 20.0
# Candidates cost more the more there are, so a bound is first sought within these multiples of the last.
SLOW_BUDGET_STEPS, BUDGET_STEPS = (1.12, 1.25, 1.5, 2.0, float("inf")), (1.6, 2.5, float("inf"))
# A bound weighs so many pairs closely, then so many, and trusts the rough masses of the rest.
CLOSELY_WEIGHED_PAIRS, PAIRS_AT_ONCE = (60, 1500), 8000
# Cells of mass above the lightest pair that carries: those between two of these share a countershaft's bound.
HEAVIER_PAIRS = (0, 5, 10_000)
# k3, k4 and the clutch change slowly with speed, so they are taken once for so many cells of ratio.
SPEED_FACTOR_CELLS, CLUTCH_CELLS, FASTEST_SHAFT_RPM = 10, 4, 1500

# Countershafts. A lever is the bending moment over the torque, plus one.
LEVERS, LEVER_CELLS = Grid(0.005), 480
# How often a shaft under the next wheel is sized anew for the longer hub that it needs.
THICKENINGS = 2
# How often a shaft's slope is found anew in the wider bearing of a thicker shaft.
WIDENINGS, BEARING_LOADS = 2, Grid(0.04)
# So many sizes of a shaft with inner pinions are tried in their own bearings.
INNER_STEPS = 2
# Where bearings that fail in the narrowest frame are tried, as shares of the way to the widest.
WIDER_FRAMES = (0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8)
# A call of the model costs about as much as this many rows, so small batches try several diameters at once.
WORTHWHILE_BATCH, LONGEST_STRIDE = 400, 6

# The loads that share a bound for their clutch.
CLUTCH_TORQUES, CLUTCH_RATIOS, DRIVEN_ENERGIES, CLUTCH_WORKS = Grid(0.01), Grid(0.01), Grid(0.02), Grid(0.1)
# How often a unit grows for such a bound. Those that take longer are seldom the lightest.
CLUTCH_STEPS = 3
# The drives whose idle speeds share a cell share a bound for their clutch.
IDLE_SPEEDS = Grid(0.005)

# Motor, belts and flywheel. The steps of A_e are shares of the usual A_w.
WORKS, FINE_WORKS = Grid(0.03), Grid(0.004)
ENGAGEMENT_STEP, STAGE_ENGAGEMENT_STEP, FINE_ENGAGEMENT_STEP, ENGAGEMENT_CELLS = 0.12, 0.02, 0.005, 32
# The most cells of A_e that the cost to go adds for a stage's own gears.
MOST_ADDED_ENGAGEMENTS = 8
# For all pairs of a last stage, A_e is taken in cells of A_w + A_e. So many cells are weighed at once.
CYCLE_ENERGIES, CELLS_AT_ONCE, ENGAGEMENTS_AT_ONCE = Grid(0.03), 1000, 4
# Drives up to this multiple of the lightest are weighed in each cycle, and so many of them closely.
WORTH_WEIGHING, CLOSELY_WEIGHED_DRIVES = 1.45, (0, 24, 160)
# So many units of a maker's table are tried at once, which keeps a long table's arrays small.
BOUGHT_UNITS = 16
