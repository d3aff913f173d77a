"""The joint of a hub with its shaft: its crushing, its standard size, and what it takes from the shaft."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crankpress.model.basics import fatigue, series, table
from crankpress.model.basics.checks import Check, Declaration, worst_utilisation
from crankpress.model.basics.fatigue import Notch
from crankpress.model.basics.messages import Message
from crankpress.model.basics.settings import Settings
from crankpress.model.basics.units import Array, Index, Real

# From the cheapest to the strongest.
JOINTS = ("keys", "tangential-keys", "splines", "straight-splines")
KEYS, TANGENTIAL_KEYS, SPLINES, STRAIGHT_SPLINES = range(len(JOINTS))

# Bearing height of all keys or teeth together, as a share of the diameter. Tangential keys have a table.
_HEIGHTS = np.array([0.075, np.nan, 0.675, 0.35])
_STRAIGHT_SPLINE_CORE = 0.88
_STRAIGHT_SPLINES = 10
_LEAST_TANGENTIAL_SHAFT = 60


def usual_joints(settings: Settings, searched: bool) -> Array:
    """Those to choose from where none is named. An existing press is not credited with tangential keys."""
    if settings.splined_hubs < 1:
        return np.array([KEYS])
    return np.array([KEYS, TANGENTIAL_KEYS, SPLINES] if searched else [KEYS, SPLINES])


def _standard(name: str, column: str, diameter: Real) -> Real:
    """A size by the shaft's diameter. Beyond the table it keeps the last one's proportion."""
    sizes = table.columns(name)
    row = np.minimum(np.searchsorted(sizes["up_to"], diameter), len(sizes["up_to"]) - 1)
    return sizes[column][row] * np.maximum(diameter / sizes["up_to"][-1], 1)


def _is_standard(kind: int, diameter: float) -> bool:
    """Whether the joint's standard has a size for this shaft. Splines are made for certain diameters only."""
    if kind == SPLINES:
        return diameter in series.SPLINE_DIAMETERS
    if kind == KEYS:
        return bool(diameter <= table.columns("parallel_keys")["up_to"][-1])
    return bool(_LEAST_TANGENTIAL_SHAFT <= diameter <= table.columns("tangential_keys")["up_to"][-1])


@dataclass(frozen=True)
class Joint:
    """A kind of joint, which indexes ``JOINTS``, on a shaft of some outside diameter."""

    kind: Index
    diameter: Real

    @cached_property
    def _spline_module(self) -> Real:
        return _standard("splines", "module", self.diameter)

    @cached_property
    def _spline_teeth(self) -> Real:
        return np.floor(self.diameter / self._spline_module - 1.1)

    @cached_property
    def _tangential_depth(self) -> Real:
        return _standard("tangential_keys", "depth", self.diameter)

    @cached_property
    def section(self) -> Real:
        """The diameter that carries: involute splines' pitch circle, straight ones' core, else the whole."""
        pitch = self._spline_module * self._spline_teeth
        others = np.where(np.equal(self.kind, STRAIGHT_SPLINES), _STRAIGHT_SPLINE_CORE, 1.0) * self.diameter
        return np.where(np.equal(self.kind, SPLINES), pitch, others)

    def run_out(self, settings: Settings) -> Real:
        """The length before a shoulder in which splines do not bear."""
        return np.greater_equal(self.kind, SPLINES) * settings.spline_run_out * self._spline_module

    def notch(self, ultimate: Real) -> Notch:
        keyway, straight = fatigue.keyway(ultimate), np.equal(self.kind, STRAIGHT_SPLINES)
        if not straight.any():
            return keyway
        own = fatigue.straight_splines(ultimate)
        return Notch(
            np.where(straight, own.bending, keyway.bending), np.where(straight, own.torsion, keyway.torsion)
        )

    @cached_property
    def keyway_depth(self) -> Real:
        """How far it cuts into the hub beyond the shaft's diameter."""
        parallel = _standard("parallel_keys", "hub_depth", self.diameter)
        return np.where(np.equal(self.kind, KEYS), parallel, self._tangential_depth) * np.less(
            self.kind, SPLINES
        )

    def check(
        self,
        name: str,
        title: str,
        settings: Settings,
        *,
        torque: Real,
        length: Real,
        declares: Declaration | None,
    ) -> "HubCheck":
        """The crushing of the keys or splines. The rule is assumed.

            p = 2·T/(k·d²·l)

        k is the bearing height of all keys or teeth together, over the shaft's diameter d. Friction helps
        tangential keys, and they are not made for thin shafts.

        Args:
            name, title: Of the check.
            settings: Gives the permitted pressures.
            torque: T, in N·mm.
            length: l, the length of the joint, in mm.
            declares: What the check depends on.

        Returns:
            The check of p, in MPa.
        """
        made = self.diameter >= _LEAST_TANGENTIAL_SHAFT
        tangential = np.where(
            made, (0.9 + settings.key_friction) * self._tangential_depth / self.diameter, np.nan
        )
        height = np.where(np.equal(self.kind, TANGENTIAL_KEYS), tangential, _HEIGHTS[self.kind])
        return HubCheck(
            name,
            title,
            2 * torque / (height * self.diameter**2 * length),
            np.where(np.less(self.kind, SPLINES), settings.key_pressure, settings.spline_pressure),
            unit="MPa",
            equation="assumed",
            formula="2·{T}/({k}·{d}²·{l})",
            terms={"T": torque, "k": height, "d": self.diameter, "l": length},
            declares=declares,
            joint=self,
            length=length,
        )

    def sizes(self) -> dict[str, float | str | Message]:
        """One design's joint: its kind, its designation, and its grooves in the shaft."""
        one = Joint(kind := int(np.ravel(self.kind)[0]), diameter := float(np.ravel(self.diameter)[0]))
        message = "designation." + ("" if _is_standard(kind, diameter) else "own-") + JOINTS[kind]
        if kind == KEYS:
            width, height, depth = (
                round(float(_standard("parallel_keys", column, diameter)), 1)
                for column in ("width", "height", "shaft_depth")
            )
            designation = Message(message, width_mm=width, height_mm=height)
        elif kind == TANGENTIAL_KEYS:
            depth = round(float(one._tangential_depth), 1)
            width = round(float(np.sqrt(depth * max(diameter - depth, 0))), 1)
            designation = Message(message, depth_mm=depth, width_mm=width)
        elif kind == SPLINES:
            module = round(float(one._spline_module), 2)
            width, depth = np.pi * module / 2, 1.1 * module
            designation = Message(
                message, diameter_mm=diameter, module_mm=module, teeth=int(one._spline_teeth)
            )
        else:
            width, depth = 0.15 * diameter, (diameter - float(one.section)) / 2
            designation = Message(
                "designation.straight-splines", core_mm=float(one.section), diameter_mm=diameter
            )
        return {
            "joint": JOINTS[kind],
            "count": {SPLINES: int(one._spline_teeth), STRAIGHT_SPLINES: _STRAIGHT_SPLINES}.get(kind, 2),
            "designation": designation,
            "diameter_mm": diameter,
            "width_mm": width,
            "depth_mm": depth,
        }


@dataclass(frozen=True, kw_only=True)
class HubCheck(Check):
    """Crushing of a hub's joint."""

    joint: Joint
    length: Real


def first_that_holds(kinds: Array, checks: Callable[[int], list[Check]]) -> Array:
    """The first kind that passes its checks; where none does, the one that comes nearest."""
    used = np.broadcast_arrays(*(np.maximum(worst_utilisation(checks(kind)), 1) for kind in kinds.tolist()))
    return kinds[np.argmin(used, axis=0)]


def joints(checks: Mapping[str, Check]) -> dict[str, HubCheck]:
    return {name: check for name, check in checks.items() if isinstance(check, HubCheck)}
