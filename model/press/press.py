"""The press that a design must serve: what was asked for, and the duty that follows from it.

The duty is resolved once, from the type and the first scheme, so a search cannot pick an easier one.
"""

import copy
import math
from dataclasses import replace
from functools import cached_property, partial, reduce
from typing import Any

import numpy as np

from crankpress.model.basics.catalogues import (
    BearingCatalogue,
    ClutchCatalogue,
    MotorCatalogue,
    bearing_catalogue,
)
from crankpress.model.basics.errors import PressError
from crankpress.model.basics.materials import DEFAULT_PRICES
from crankpress.model.basics.settings import Settings
from crankpress.model.basics.units import JOULE, MN, Array, Index, Real
from crankpress.model.press import press_types
from crankpress.model.press.linkage import CrankSlider, KnuckleJoint
from crankpress.model.press.load_graph import LoadGraph, Points, typical_points
from crankpress.model.press.operation_load import OperationLoad
from crankpress.model.press.rating_point import MAKERS, makers_underrun
from crankpress.model.press.spec import PressSpec

_CONTINUOUS_FROM_RPM = 100
# A stroke within this share of increased_stroke lies between a normal and an increased one.
_STROKE_BAND = 0.15
_LARGEST_NOMINAL_ANGLE_DEG = 90


def usual_single_strokes(force: float, settings: Settings) -> float:
    """n_1 = a/√P_н in 1/min, as far as parts can be fed. The force is in N."""
    return min(settings.single_strokes / math.sqrt(force / MN), settings.feeding_rate)


class Press:
    """A press with every default filled in. Raises ``PressError`` where its values contradict each other.

    Attributes:
        spec: What was asked for.
        force: P_н in N; ``stroke`` is in mm and ``rate`` in strokes/min.
        nominal_angle: α_н in radians; ``nominal_underrun`` is S_н in mm.
        continuous: Whether the clutch stays engaged, in every operation.
        stroke_use: p, the share of the possible strokes that are made; the largest of any operation.
        load_graph: With operations, that of the one that does most work.
        runs: The press as it runs each operation, with that one's load graph and stroke use. Without
            operations it is its own only run.
    """

    def __init__(self, spec: PressSpec) -> None:
        self.spec = spec
        self.brief_press: Press | None = None
        self.force, self.stroke, self.rate = spec.force, spec.stroke, spec.rate
        self.type = spec.type or press_types.default_type(spec.force)
        self.settings = Settings(self.type, spec.settings)
        self.schemes, self.cranks, duty_scheme = press_types.choose_schemes(spec, self.type)
        defaults = press_types.PRESS_TYPES[self.type]

        # The tables know a normal and an increased stroke. A step between them would be a cliff in a sweep.
        length = spec.stroke / (self.settings.increased_stroke * math.sqrt(spec.force / MN))
        increased = min(max((length - 1) / (2 * _STROKE_BAND) + 0.5, 0.0), 1.0)

        def by_stroke(normal: float, long: float) -> float:
            return normal + increased * (long - normal)

        kinds = ("", "_increased") if spec.least_stroke is None else ("_adjustable",) * 2
        self.rod_ratio = spec.rod_ratio or by_stroke(*(float(defaults[f"rod_ratio{kind}"]) for kind in kinds))
        self.linkage = self._linkage()
        angle_deg = partial(press_types.nominal_angle_deg, spec, self.type, duty_scheme, self.cranks)
        usual_angle = by_stroke(angle_deg(False), angle_deg(bool(increased)))
        self.nominal_angle = self._nominal_angle(usual_angle)

        usually_continuous = self.type == "automatic" or (
            defaults["load_graph"] == "sheet" and spec.rate >= _CONTINUOUS_FROM_RPM
        )
        self.continuous = usually_continuous if spec.continuous is None else spec.continuous
        if spec.stroke_use is not None and spec.stroke_use < 1 and self.continuous:
            if spec.continuous:
                raise PressError(
                    "stroke_use", "continuous running uses every stroke; leave one of the two out"
                )
            self.continuous = False
        self.stroke_use = 1.0 if self.continuous else spec.stroke_use or self.usual_stroke_use(self.type)
        self.gear_teeth = spec.gear_teeth or defaults["gear_teeth"]
        self.gear_housing = spec.gear_housing or ("closed" if self.type == "automatic" else "open")
        self.belt_duty = self.settings.given("belt_duty") or float(defaults[f"belt_duty_{spec.shifts}"])
        # A given graph may be faulty. The type's own can wait: a table of presses is read without it.
        if spec.load_graph:
            self.load_graph = self._graph(spec.load_graph)
        self._runs: tuple[Press, ...] = ()
        if spec.operations:
            self._take_operations()
        if spec.clutches and spec.clutch != "disc":
            raise PressError(
                "clutches", f"its units are disc clutches, not {spec.clutch} ones; leave it or clutch out"
            )
        self.prices = DEFAULT_PRICES | dict(spec.prices)
        if (underrun := self.settings.given("underrun")) and underrun > self.linkage.motion(np.pi / 2).travel:
            raise PressError("underrun", "lies beyond a crank angle of 90°")

    def _take_operations(self) -> None:
        for key in ("load_graph", "work"):
            if getattr(self.spec, key) is not None:
                raise PressError(
                    key,
                    'operations replace it; leave it out, or give the load as an operation of kind "graph"',
                )
        self._runs = tuple(map(self._running, self.spec.operations))
        self.continuous = all(run.continuous for run in self._runs)
        self.stroke_use = max(run.stroke_use for run in self._runs)
        self.load_graph = self.heaviest_run.load_graph

    def _running(self, operation: OperationLoad) -> "Press":
        # A copy shares the settings, which note what has been read.
        run = copy.copy(self)
        run.spec = replace(self.spec, operations=(operation,))
        if operation.parts_per_minute and not self.spec.continuous:
            run.stroke_use = min(operation.parts_per_minute / self.rate, 1.0)
            run.continuous = run.stroke_use == 1 and self.spec.continuous is None
        # One that is too deep or too heavy fails a check of its own. The other checks still need a graph.
        within = operation.scaled(height=min(self.stroke / operation.first_touch, 1.0))
        points = [(min(height, self.stroke), force) for height, force in within.points]
        run.load_graph = LoadGraph(points, self.linkage, max(self.force, operation.peak_force))
        return run

    @property
    def runs(self) -> "tuple[Press, ...]":
        return self._runs or (self,)

    @property
    def heaviest_run(self) -> "Press":
        """The run that does most useful work in a stroke."""
        return max(self.runs, key=lambda run: run.load_graph.useful_work)

    @cached_property
    def engagements_rpm(self) -> float:
        """n·p: how often a minute the clutch is engaged, in the operation that does so most often."""
        return self.rate * max((run.stroke_use for run in self.runs if not run.continuous), default=0.0)

    def working_force_at(self, travel: Real) -> Array:
        """The largest force in N that any run puts on the slide at some heights."""
        return reduce(np.maximum, (run.load_graph.force_at(travel) for run in self.runs))

    @property
    def nominal(self) -> "Press":
        """The press itself, or the ``brief_press`` if this one only asks for a higher rating than that.

        What limits no rating is checked for this one: the brake, the clutch's heat, and the idling drive.
        """
        return self.brief_press or self

    def changed(self, **fields: Any) -> "Press":
        """The same press with some of its specification's fields changed."""
        return Press(replace(self.spec, **fields))

    def with_settings(self, **settings: float) -> "Press":
        """The same press with some limits or assumptions changed."""
        return self.changed(settings={**self.spec.settings, **settings})

    @cached_property
    def nominal_underrun(self) -> float:
        return float(self.linkage.motion(self.nominal_angle).travel)

    @cached_property
    def load_graph(self) -> LoadGraph:
        typical = press_types.PRESS_TYPES[self.type]["load_graph"]
        return self._graph(typical_points(typical, self.force, self.stroke, self.depth_of_work))

    def _graph(self, points: Points) -> LoadGraph:
        return LoadGraph(points, self.linkage, self.force).holding((self.spec.work or 0) * JOULE)

    @cached_property
    def motors(self) -> MotorCatalogue:
        return MotorCatalogue(self.spec.motors, self.spec.mains_frequency, self.settings)

    @cached_property
    def bearings(self) -> BearingCatalogue:
        return bearing_catalogue(self.spec.bearings, self.settings)

    @cached_property
    def clutches(self) -> ClutchCatalogue:
        return ClutchCatalogue(self.spec.clutches or ())

    @property
    def bush_eccentricity(self) -> float:
        """What the bush that adjusts the stroke adds to the throw, in mm: equation 1.10.

        x = (H_max − H_min)/4
        """
        return 0.0 if self.spec.least_stroke is None else (self.stroke - self.spec.least_stroke) / 4

    @property
    def throw(self) -> float:
        """The throw of the shaft itself, in mm: R = H_max/2 − x by equation 1.10."""
        return self.linkage.crank_radius - self.bush_eccentricity

    def price(self, keys: tuple[str, ...], material: Index) -> Array:
        """Price index of materials given by their index in ``keys``."""
        return np.array([self.prices[key] for key in keys])[material]

    @property
    def depth_of_work(self) -> float:
        """What a built-in load graph takes for S_н. Sheet work takes its stock: thinner on a fast press."""
        if press_types.PRESS_TYPES[self.type]["load_graph"] != "sheet":
            return self.nominal_underrun
        strip, depth = self.settings.strip_rate, self.settings.strip_depth
        share = float(np.interp(self.rate, [strip / 2, strip], [1, depth]))
        return min(self.nominal_underrun * share, self.thickest_stock)

    @property
    def thickest_stock(self) -> float:
        """t = a·√P_н in mm, of ordinary sheet work: the force to cut similar blanks grows as t²."""
        return self.settings.stock_thickness * math.sqrt(self.force / MN)

    def usual_stroke_use(self, press_type: str) -> float:
        """p in single strokes: n_1/n with n_1 = a/√P_н, as far as parts can be fed and table П1.2 allows.

        Among similar presses a stroke's energy grows as P_н^1.5, and the area that cools the clutch as P_н.
        """
        least, most = press_types.stroke_use_range(press_type)
        if least == most:
            return least
        return min(max(usual_single_strokes(self.force, self.settings) / self.rate, least), most)

    def _linkage(self) -> CrankSlider:
        spec = self.spec
        if spec.least_stroke is not None and spec.least_stroke >= spec.stroke:
            raise PressError("least_stroke", f"must be shorter than the stroke, {spec.stroke:g} mm")
        if self.type != "coining":
            return CrankSlider(spec.stroke, self.rod_ratio)
        if spec.least_stroke is not None:
            raise PressError("least_stroke", "a knuckle joint has no adjustable stroke")
        joint_radius = self.settings.knuckle_joint * np.sqrt(spec.force / MN) / 2
        link = self.settings.knuckle_link * spec.stroke
        return KnuckleJoint(spec.stroke, self.rod_ratio, link, spec.friction * joint_radius)

    def _nominal_angle(self, usual_deg: float) -> float:
        spec = self.spec
        if spec.nominal_underrun is None:
            return float(np.radians(spec.nominal_angle or usual_deg))
        if spec.nominal_angle is not None:
            raise PressError("nominal_underrun", "give either nominal_angle or nominal_underrun, not both")
        underrun = self.makers_underrun if spec.nominal_underrun == MAKERS else spec.nominal_underrun
        if underrun is None:
            raise PressError(
                "nominal_underrun",
                f"makers have no usual one for type {self.type} with this stroke; give a height in mm",
            )
        if underrun > (longest := self._longest_underrun):
            raise PressError("nominal_underrun", f"must be at most {longest:.4g} mm, the travel at 90°")
        return float(self.linkage.angle_at(underrun))

    @property
    def _longest_underrun(self) -> float:
        return float(self.linkage.motion(np.radians(_LARGEST_NOMINAL_ANGLE_DEG)).travel)

    @cached_property
    def makers_underrun(self) -> float | None:
        """The makers' usual S_н in mm; None if none is known, or the stroke is too short for it."""
        underrun = makers_underrun(self.type, self.force)
        return underrun if underrun and underrun <= self._longest_underrun else None
