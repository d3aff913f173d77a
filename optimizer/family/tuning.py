"""The constants of a family's search. They ration its work: none can make a plan or a bound false.

An effort is counted as in ``branching/tuning.py``, in seconds of an ordinary core, so a search repeats.
"""

from typing import NamedTuple


class Efforts(NamedTuple):
    """Of one question, for a press whose own search took no more than ``ORDINARY_EFFORT``."""

    effort: float
    patience: float


SHORT = Efforts(effort=0.3, patience=0.45)
LONG = Efforts(effort=1.2, patience=1.2)
ORDINARY_EFFORT = 2.5
# What a question and a mixed-integer program cost besides the effort that a search counts.
QUESTION_EFFORT, PROGRAM_EFFORT = 0.1, 0.02

# The budget of each press, as a multiple of its own search's effort: for a start, and for each kind of part.
BUDGET, BUDGET_OF_A_KIND = 1.0, 2.4
# The presses' own searches together count as at least this effort, so that a small space can be proven.
LEAST_OWN_EFFORT = 3.0
# What `prove` and `quick` multiply the budget by.
PROVING, QUICK = 20.0, 0.4
# Moves get the first share of the budget, and the second of all that is spent. The rest raises the bounds,
# which also finds new parts for the moves.
MOVES_FIRST, MOVES_SHARE = 0.3, 0.8
# The questions of one round, for each press.
ROUND = 1.5
# A press is offered the parts of so many lighter and so many heavier presses.
NEIGHBOURS = 3
# And, of each of those, the parts of so many of its lightest designs.
NEAR_WINNERS = 4
# A move is tried if it would improve a plan at this share of the extra mass that is expected.
OPTIMISM = 0.7
# The levels that one round of bounding works on, and the splits after which it leaves a level for the next.
LEVELS_IN_A_ROUND, SPLITS_IN_A_ROUND = 3, 6
# The nodes after which a mixed-integer program gives its best answer and its bound.
MOST_NODES = 300
# Masses that differ by less than this share are the same.
SAME_MASS = 1e-6
