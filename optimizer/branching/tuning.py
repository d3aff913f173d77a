"""The constants of branch and bound. They order and ration its work: none can make a proof false.

An effort is in microseconds of an ordinary core. The search counts these, not the clock, so it repeats.
"""

from math import inf
from typing import NamedTuple

from crankpress.optimizer.bounds.grids import Grid


class LevelTuning(NamedTuple):
    """A pass takes a level's rows in proportion to ``share``, and each costs an ``effort``.

    ``reach`` is the share by which children worth a first look may outweigh the best of their parents.
    """

    share: float
    effort: float
    reach: float = inf


class Truncation(NamedTuple):
    """How much a tree's search leaves out for now.

    ``reach`` multiplies each level's. A row is taken to fall short of its real mass by ``shortfall`` times
    what the bounds of the tree's best design did.
    """

    reach: float
    shortfall: float


CRANKS = LevelTuning(share=1, effort=12_000)
CRANK_BOUNDS = LevelTuning(share=1 / 2, effort=6000)
SLOW_PAIRS = LevelTuning(share=1 / 8, effort=500, reach=0.08)
FAST_PAIRS = LevelTuning(share=1 / 2, effort=500, reach=0.04)
MATERIALS = LevelTuning(share=16, effort=8)
SLOW_SHAFT_BOUNDS = LevelTuning(share=2, effort=40)
FAST_SHAFT_BOUNDS = LevelTuning(share=8, effort=15)
SLOW_STAGE_BOUNDS = LevelTuning(share=1, effort=150)
FAST_STAGE_BOUNDS = LevelTuning(share=2, effort=15)
POWER_BOUNDS = LevelTuning(share=4, effort=25)
SHAFTS = LevelTuning(share=1, effort=30, reach=0.08)
SHAFT_CHECKS = LevelTuning(share=2, effort=40)
INNER_SHAFT_CHECKS = LevelTuning(share=12, effort=7)
CLUTCHES = LevelTuning(share=4, effort=20)
POWER_UNITS = LevelTuning(share=2, effort=40, reach=0.06)
SHAFT_BOUNDS = LevelTuning(share=2, effort=20)
# Only the rows within this share of the cutoff have their drives tried ahead.
DRIVE_BOUNDS, NEAR_THE_CUTOFF = LevelTuning(share=2, effort=40), 0.035
# A row's shafts are tried lightest first, from each of these ranks to the next. The last are taken on trust.
SHAFTS_TRIED = (0, 2, 12, 80, 400, 401)
RIMS = LevelTuning(share=2, effort=15, reach=0.03)
COUNTERSHAFTS = LevelTuning(share=4, effort=40)
LAST_COUNTERSHAFTS = LevelTuning(share=8, effort=40)
CALL_EFFORT, CHILD_EFFORT, LEAF_EFFORT, LEAVES_EFFORT = 3000, 1.0, 50, 25_000
# A design that fails in time is run again in other materials.
FAILURE_IN_TIME_EFFORT = 500_000
CANDIDATES_EFFORT, PAIR_EFFORT, DRIVE_EFFORT = 400, 0.4, 0.4
# Of bounding a region's journals, and of the table of a stage that is cut by its pinions.
REGION_EFFORT, CUT_STAGE_EFFORT = 200_000, 300_000

# A tree that runs out of rows starts again with the next of these. The last leaves nothing out.
TRUNCATIONS = (
    Truncation(reach=1.0, shortfall=0.5),
    Truncation(reach=3.0, shortfall=0.2),
    Truncation(reach=inf, shortfall=0.0),
)
# The rows that a pass takes at a level whose share is 1.
FIRST_WIDTH, SECOND_WIDTH, WIDEST, WIDENING = 8.0, 32.0, 2048.0, 4.0
# How long a level goes on while all its rows die, per unit of width; and how far a likelier tree is ahead.
PERSISTENCE, HEAD_START = 10_000, 60_000
# Of the stroke rate × the ratios, which a first guess at the number of stages aims for.
USUAL_FLYWHEEL_RPM, USUAL_STAGE_RATIO = 300, 5.5
# A row waits its turn as if it were heavier by a penalty. A longer shaft rarely pays, and a crank that looks
# too weak rarely has a shaft at all.
SHAFT_PENALTY, WEAK_CRANK, WEAK_CRANK_PENALTY = 10.0, 1.03, 4.0
# The drives of one row whose rims must be about as wide share a bound for the flywheel's shaft.
LIKE_WIDTHS = Grid(0.4)

# These keep the memory bounded: children from one call, rows waiting at one level, and a region's pairs.
MOST_CHILDREN, FULL_POOL, MOST_BATCHES, PAIRS_IN_A_REGION = 60_000, 100_000, 12, 600_000
# So many pairs of a row and a belt drive are weighed at once, and so many rows go into one call.
DRIVES_AT_ONCE, MOST_PARENTS = 30_000, 2048
# Complete designs that are evaluated on the fine grid at first and at once, and rejected ones to be repaired.
FIRST_LEAVES, FINE_BATCH, MOST_REPAIRED = 3, 8, 4

# The trials. From here on, efforts are in seconds.
# Of a cell's first trial; and of a later one: a share of all that is spent so far, between two limits.
FIRST_TRIAL_EFFORT, TRIAL_SHARE, TRIAL_EFFORT, LONGEST_TRIAL = 0.5, 0.08, 1.0, 2.0
# For the later stages of a design that a trial has found.
POLISH_EFFORT = 2.5
# So many of the thinnest journals are bounded apart. A cell with so few rows left is finished, not halved.
LIKELY_JOURNALS, FEW_ROWS = 4, 400
# A first trial dives if its cutoff is more than this multiple of the cell's bound.
FAR_CUTOFF = 1.2
# How many trials run at once: at first, the effort that earns one more, and at most.
FIRST_TRIALS, EFFORT_FOR_A_TRIAL, MOST_TRIALS = 2, 4.0, 32
# A plain search ends after the first. With no design it ends after the second a scheme, a proof the third.
PLAIN_EFFORT, PATIENCE, PATIENCE_OF_A_PROOF = 100.0, 15.0, 300.0
# For a quick search's design of a scheme that cannot win, of one that may, and for any search's first design.
LOSERS_EFFORT, OPENING_EFFORT, OPENING_PATIENCE = 0.8, 2.5, 8.0
# A brief that narrows more variables than the first gets a second process only after the second.
NARROW_BRIEF, WORTH_A_PROCESS = 6, 1.5
# Rows that wait between trials. A cell whose rows are dropped starts afresh.
MOST_WAITING_ROWS = 1_000_000
# How long a trial of a user's own study goes on while it has found nothing, by its number of gear stages.
OWN_TRIAL_PATIENCE = (4.0, 4.0, 4.0, 12.0)
