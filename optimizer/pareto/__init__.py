"""Pareto fronts: the designs that no other beats in every objective."""

from crankpress.optimizer.pareto.front import Front
from crankpress.optimizer.pareto.objectives import OBJECTIVES, Objective, objective_values
from crankpress.optimizer.pareto.search import find_front

__all__ = ["OBJECTIVES", "Front", "Objective", "find_front", "objective_values"]
