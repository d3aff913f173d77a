"""The design space: which values of each variable are searched.

The usual sizes are meant to hold every design worth building. A brief narrows them, or replaces them.
"""

import copy
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from crankpress.model import designs
from crankpress.model.analysis.batch_rating import uprated
from crankpress.model.assembly import SIZED_BY_MODEL, VARIABLES
from crankpress.model.basics import series
from crankpress.model.basics.errors import PressError
from crankpress.model.basics.materials import COUNTERSHAFT_STEELS, GEAR_MATERIALS, SHAFT_STEELS
from crankpress.model.basics.units import JOULE, Array
from crankpress.model.parts import clutch, energy, hubs, main_shaft
from crankpress.model.parts.belts import SECTIONS
from crankpress.model.press import proportions
from crankpress.model.press.layout import Layout, layouts, usual_stages
from crankpress.model.press.press import Press
from crankpress.model.press.schemes import Scheme
from crankpress.model.press.variables import kind_of, stage_of
from crankpress.optimizer.space.allowed import Allowed, Narrowing, Range
from crankpress.optimizer.space.cache import TableCache
from crankpress.optimizer.space.limits import AS_GIVEN, Limits
from crankpress.optimizer.space.tables import Inputs, UndeclaredInput

T = TypeVar("T")

# As multiples of the empirical d_0.
_JOURNALS = (0.6, 2.2)
_SLOW_MODULES = (0.03, 0.2)
_FAST_MODULES = (0.012, 0.12)
# As a multiple of d_0: a seat grows beyond table 1.1 to hold a wide wheel.
_LONGEST_SEAT = 2.2
# As multiples of d_0: the thinnest seat of an overhung wheel, and the thickest of one between the bearings.
_SEATS = (0.7, 1.25)
# In clearances: what a seat needs besides its wheel's width.
_SEAT_MARGINS = 4
_PINION_TEETH = np.arange(17.0, 29.0)
_THINNEST_COUNTERSHAFT = 30
# As a multiple of the power that the empirical shaft needs.
_LARGEST_MOTOR = 3.0
# As a share of P_н·H. Long strokes have heavy wheels to start; the power for that counts by half.
_HEAVY_ENGAGEMENT = 0.08
# As a share of P_н·H: the A_w of ordinary sheet work.
_ORDINARY_WORK = 0.03

_USUAL_CHOICES = {
    "shaft_steel": SHAFT_STEELS.having("searched", 1),
    "countershaft_steel": COUNTERSHAFT_STEELS.having("searched", 1),
    "pinion_material": GEAR_MATERIALS.having("blank", "forged"),
    "belt_section": tuple(SECTIONS["key"][SECTIONS["searched"] == 1].tolist()),
    "wheel_material": GEAR_MATERIALS.having("family", "steel", "iron"),
}
# A design may leave these out, but no rule gives the lightest drive, so the search tries each value.
_SEARCHED_SIZES = ("brake_unit", "clutch_unit", "flywheel_width")
# The others follow from a rule that does.
BY_RULE = [name for name in SIZED_BY_MODEL if name not in _SEARCHED_SIZES]
_JOINTS = ("seat_joint", "countershaft_joint")
# The factor within which a size counts as near another.
_NEAR = {
    "journal_diameter": 1.09,
    "pin_diameter": 1.13,
    "seat_length": 1.3,
    "module": 1.35,
    "pinion_teeth": 1.35,
    "wheel_teeth": 1.25,
    "face_width": 1.2,
    "motor_power": 1.5,
    "motor_pulley": 1.27,
    "flywheel_diameter": 1.2,
}


class Space:
    """The designs of one press that a brief allows. Choices are given by their indices.

    The ``joined`` values count as usual ones. They are those of a design to start from that lie outside.

    Raises ``PressError`` where the brief leaves no design at all.
    """

    def __init__(
        self, press: Press, narrowing: Narrowing | None = None, joined: Mapping[str, Any] | None = None
    ) -> None:
        self.press, self.limits, self.joined = press, AS_GIVEN, dict(joined or {})
        self.narrowing = dict(narrowing or {})
        self.focus: dict[str, Allowed] = {}
        self.tables = TableCache()
        # A front's harder limits, and the tables of the brief itself, which serve where those do not enter.
        self._harder: Collection[str] = ()
        self._tables_of_brief = self.tables
        # While a table is built: the variables that it may read.
        self._declared: Collection[str] | None = None
        self._layouts = self._allowed_layouts()
        for name, allowed in self.narrowing.items():
            standard = press.motors.speed_rpm if name == "motor_speed" else VARIABLES[name].standard
            if isinstance(allowed, Range) and name != "seat_diameter" and not len(allowed.of(standard)):
                raise PressError(name, "the range holds no standard size; widen it, or list the sizes")

    def focused(self, focus: Narrowing) -> "Space":
        """The subspace that has these values. It shares the tables that they do not touch."""
        subspace = copy.copy(self)
        subspace.focus = {**self.focus, **focus}
        return subspace

    @property
    def whole(self) -> "Space":
        """The space that this one is a subspace of."""
        whole = copy.copy(self)
        whole.focus, whole._declared = {}, None
        return whole

    def eased(self, limits: Limits) -> "Space":
        """The same designs under other limits. It shares the tables of the parts that they do not touch."""
        space = copy.copy(self)
        space.limits = limits
        return space

    def harder(self, limits: Mapping[str, float]) -> "Space":
        """The whole space under harder values of some ``FRONT_LIMITS``, or of the rated ``force`` in N."""
        press = self.press
        values = {name: float(limit) for name, limit in limits.items() if name not in ("underrun", "force")}
        if "underrun" in limits:
            angle = np.degrees(press.linkage.angle_at(limits["underrun"]))
            press = press.changed(nominal_angle=min(float(angle), 90.0), nominal_underrun=None)
            # A longer underrun is more work, but the clutch is still held to its share of the brief's.
            if not press.spec.operations:
                less_work = self.usual_work_j / Space(press, self.narrowing, self.joined).usual_work_j
                values["engagement_share"] = press.settings.engagement_share * min(less_work, 1.0)
        press = press.with_settings(**values)
        if "force" in limits:
            press = uprated(press, limits["force"])
        space = Space(press, self.narrowing, self.joined)
        space._harder, space._tables_of_brief = set(limits), self.tables
        return space

    def drop_harder_tables(self) -> None:
        """Those that serve this space's harder limits alone, if it has any."""
        if self.tables is not self._tables_of_brief:
            self.tables.clear()

    @property
    def at_nominal_force(self) -> "Space":
        """The brief's own space with this focus, if this one only asks for more force; or else itself."""
        if self._harder != {"force"}:
            return self
        space = copy.copy(self)
        space.press, space._harder = self.press.nominal, ()
        return space

    def focus_of(self, name: str) -> Allowed | None:
        if self._declared is not None and name not in self._declared:
            raise UndeclaredInput(name)
        return self.focus.get(name)

    def table(self, key: Hashable, inputs: Inputs, build: Callable[["Space"], T]) -> T:
        """Something that is built once, from a space in which only its declared variables can be read."""
        focus = {name: allowed for name in inputs.variables if (allowed := self.focus_of(name)) is not None}
        is_eased = inputs.parts is None or any(self.limits.of_part(part) != 1 for part in inputs.parts)
        is_harder = any(
            not inputs.any_force if name == "force" else name in inputs.limits for name in self._harder
        )
        tables = self.tables if is_harder else self._tables_of_brief
        key = key, tuple(focus.items()), tuple(self.limits.eased.items()) if is_eased else ()

        def from_declared() -> T:
            declared = copy.copy(self)
            declared.focus, declared._declared = focus, set(inputs.variables)
            return build(declared)

        return tables.get(key, from_declared)

    @property
    def layouts(self) -> list[Layout]:
        return [layout for layout in self._layouts if _holds(self.focus, layout)]

    def _allowed_layouts(self) -> list[Layout]:
        every = [layout for scheme in self.press.schemes for layout in layouts(self.press, scheme)]
        allowed = [layout for layout in every if _holds(self.narrowing, layout)]
        if not allowed:
            raise self._no_layout()
        for name, values in self.narrowing.items():
            having = [layout for layout in allowed if designs.applies(layout, name)]
            if not having:
                layout = max(allowed, key=lambda each: each.stages)
                raise designs.excluded(self.press, name) or PressError(
                    name, f"{layout.scheme.name} with {layout.stages} gear stages has no such part"
                )
            # Whoever fixes a size wants the part that has it.
            if isinstance(values, tuple) and len(values) == 1 and VARIABLES[name].kind != "choice":
                allowed = having
        return allowed if "gear_stages" in self.narrowing else self._with_usual_stages(allowed)

    def _with_usual_stages(self, allowed: list[Layout]) -> list[Layout]:
        """More stages than is usual are searched only where a scheme or the brief needs them."""
        shafts = self.values("clutch_shaft", np.zeros(1))
        most = max(
            usual_stages(self.press),
            *map(stage_of, self.narrowing),
            *shafts,
            self.joined.get("gear_stages", 0),
        )
        return [
            layout
            for layout in allowed
            if layout.stages
            <= max(most, min(each.stages for each in allowed if each.scheme is layout.scheme))
        ]

    def _no_layout(self) -> PressError:
        """Why the first arrangement that the brief asks for cannot be built."""
        scheme = self.press.schemes[0]
        for stages in self.values("gear_stages", np.array(scheme.stages, dtype=float)):
            for shaft in self.values("clutch_shaft", np.arange(stages + 1.0))[::-1]:
                if objection := Layout(self.press, scheme, int(stages), int(shaft)).objection():
                    return objection
        return PressError("scheme", "no scheme of the press has these gear stages and this clutch shaft")

    def values(self, name: str, usual: Array | None = None) -> Array:
        """A variable's values, ascending. ``usual`` is for those whose usual sizes depend on others."""
        allowed = self.narrowing.get(name)
        if isinstance(allowed, tuple):
            values = self._listed(name, allowed)
        else:
            usual = self._usual(name) if usual is None else usual
            values = usual if allowed is None else allowed.sizes(usual, VARIABLES[name].standard)
            if name in self.joined:
                joined = self._listed(name, [self.joined[name]])
                values = np.union1d(values, joined[self._within(name, allowed, joined)])
        return values[self._within(name, self.focus_of(name), values)]

    def is_changed(self, name: str) -> bool:
        """Whether a variable has other values than the usual ones."""
        return name in self.narrowing or name in self.joined

    def _listed(self, name: str, values: Iterable[Any]) -> Array:
        if VARIABLES[name].kind != "choice":
            return np.unique(np.array(list(values), dtype=float))
        known = designs.choices(self.press, name)
        return np.unique(np.array([known.index(value) for value in values], dtype=np.intp))

    def _within(self, name: str, allowed: Allowed | None, values: Array) -> Array:
        if allowed is None:
            return np.ones(len(values), dtype=bool)
        return np.isin(
            values, allowed.of(values) if isinstance(allowed, Range) else self._listed(name, allowed)
        )

    def _usual(self, name: str) -> Array:
        kind, press = kind_of(name), self.press
        if kind in _JOINTS:
            return hubs.usual_joints(press.settings, searched=True)
        if name == "brake_unit" and isinstance(self.narrowing.get("brake_radius"), tuple):
            return self._listed(name, ["separate"])
        if VARIABLES[name].kind == "choice":
            return self._listed(name, _USUAL_CHOICES.get(kind) or designs.choices(press, name))
        if kind == "module":
            least, most = _SLOW_MODULES if stage_of(name) == 1 else _FAST_MODULES
            journals = self._empirical_journals
            return series.between(least * min(journals), most * max(journals), series.MODULES)
        if VARIABLES[name].optional and name not in SIZED_BY_MODEL:
            return np.zeros(1)
        usual = {
            "pinion_teeth": _PINION_TEETH,
            "countershaft_diameter": Range(_THINNEST_COUNTERSHAFT).of(VARIABLES[name].standard),
            "clutch_faces": np.array(clutch.USUAL_FACES[press.spec.clutch], dtype=float),
        }
        return usual.get(kind, VARIABLES[name].standard)

    @cached_property
    def _empirical_journals(self) -> list[float]:
        press = self.press.nominal
        return [proportions.empirical_journal_diameter(press, scheme) for scheme in press.schemes]

    def journals(self, scheme: Scheme) -> Array:
        empirical = proportions.empirical_journal_diameter(self.press.nominal, scheme)
        usual = series.between(_JOURNALS[0] * empirical, _JOURNALS[1] * empirical)
        return self.values("journal_diameter", Range(VARIABLES["journal_diameter"].least).of(usual))

    def pins(self, scheme: Scheme, journal: float) -> Array:
        """An eccentric outgrows table 1.1 where the stroke is long."""
        least, most = proportions.searched_range(self.press, scheme, "pin_diameter", journal)
        fillets = self.whole.dimension(scheme, "fillet_radius", journal, journal)
        covering = np.ravel(proportions.least_eccentric_diameter(self.press, scheme, journal, fillets))
        ends = np.maximum(least, min(covering, default=0.0)), np.maximum(most, max(covering, default=0.0))
        return self.values("pin_diameter", series.between(*ends))

    def dimension(self, scheme: Scheme, name: str, journal: float, pin: float) -> Array:
        """The sizes of any other dimension of the main shaft."""
        if name == "seat_diameter":
            return self.values(name, self._usual_seats(scheme, journal))
        if name == "middle_length":
            return self.values(
                name, np.atleast_1d(proportions.middle_length(self.press.nominal, scheme, journal))
            )
        least, most = proportions.searched_range(self.press, scheme, name, journal, pin)
        if name == "seat_length":
            width = self.narrowing.get("face_width_1", Range())
            asked = (width.least or 0.0) if isinstance(width, Range) else float(max(width))
            most = max(_LONGEST_SEAT * journal, asked + _SEAT_MARGINS * self.press.settings.clearance)
        if name == "fillet_radius":
            least, most = proportions.fillet_range(scheme, journal)
        if name == "web_width":
            sizes = {"journal_diameter": journal, "pin_diameter": pin}
            fillets = self.whole.dimension(scheme, "fillet_radius", journal, pin)
            return self.values(
                name, np.unique(proportions.web_width(scheme, sizes | {"fillet_radius": fillets}))
            )
        return self.values(name, series.between(least, most, VARIABLES[name].sizes))

    def _usual_seats(self, scheme: Scheme, journal: float) -> Array:
        """The standard sizes that leave a shoulder, and the textbook's step from the journal."""
        step = proportions.least_seat_step(self.press, journal)
        ends = (
            (_SEATS[0] * journal, journal - step)
            if scheme.wheel_overhung
            else (journal + step, _SEATS[1] * journal)
        )
        return np.union1d(Range(*ends).of(series.RA40), [proportions.seat_diameter(scheme, journal)])

    def motors(self) -> tuple[Array, Array]:
        """Rated powers and speeds. A speed that the brief lists goes with every power."""
        press, catalogue, needed = self.press.nominal, self.press.motors, self.usual_work_j
        started = 0.0 if press.continuous else _HEAVY_ENGAGEMENT * press.force * press.stroke / JOULE
        bare, heavy = (energy.Cycle(press, 0, needed, each).motor_check(1.0).value for each in (0.0, started))
        powers = np.unique(catalogue.power_kw)
        largest = series.round_up(_LARGEST_MOTOR * max(float(bare), float(heavy) / 2), powers)
        if isinstance(allowed := self.narrowing.get("motor_power"), Range):
            powers = allowed.sizes(powers[powers <= largest], powers)
            powers = powers[self._within("motor_power", self.focus_of("motor_power"), powers)]
        else:
            powers = self.values("motor_power", powers[powers <= largest])
        listed = self.narrowing.get("motor_speed")
        if not catalogue.is_generic:
            chosen = np.isin(catalogue.power_kw, powers)
            power, speed = catalogue.power_kw[chosen], catalogue.speed_rpm[chosen]
        elif isinstance(listed, tuple):
            power, speed = (grid.ravel() for grid in np.meshgrid(powers, self._listed("motor_speed", listed)))
        else:
            power, speed = catalogue.generic(powers)
        if "motor_speed" in self.joined:
            power_kw, speed_rpm = (
                np.array([float(self.joined[name])]) for name in ("motor_power", "motor_speed")
            )
            if power_kw in self.values("motor_power") and not np.any(
                (power == power_kw) & (speed == speed_rpm)
            ):
                power, speed = np.append(power, power_kw), np.append(speed, speed_rpm)
        kept = self._within("motor_speed", listed, speed)
        kept &= self._within("motor_speed", self.focus_of("motor_speed"), speed)
        return power[kept], speed[kept]

    @cached_property
    def usual_work_j(self) -> float:
        """A_w with the empirical shaft, or with the least that the brief allows if that is larger."""
        whole, works = self.whole, []
        for scheme, empirical in zip(self.press.schemes, self._empirical_journals, strict=True):
            journal = max(empirical, min(whole.journals(scheme), default=0.0))
            crank = {"journal_diameter": np.array(journal), "pin_diameter": whole.pins(scheme, journal)[:1]}
            works += list(np.ravel(main_shaft.crank_loads(self.press.nominal, crank)["work_j"]))
        if self.press.spec.operations and not self.press.continuous:
            # The bounds count A_e in shares of this, and a light part does not make the clutch light.
            works.append(_ORDINARY_WORK * self.press.nominal.force * self.press.stroke / JOULE)
        return float(max(works))

    @cached_property
    def sizes(self) -> dict[str, Array]:
        """What ``evaluate`` may choose from for the sizes that it sets by rule."""
        return {
            name: self.whole.values(name)
            for name in SIZED_BY_MODEL
            if self.is_changed(name) or kind_of(name) in _JOINTS
        }


def _holds(narrowing: Narrowing, layout: Layout) -> bool:
    return all(
        _allows(narrowing.get(name), value) for name, value in designs.layout_variables(layout).items()
    )


def holds(space: Space, design: Mapping[str, Any]) -> bool:
    """Whether a whole design keeps to the brief, in one of the space's layouts."""
    if designs.layout_of(space.press, design) not in space.layouts:
        return False
    given = {name: 0 for name in space.narrowing if VARIABLES[name].optional} | dict(design)
    return all(_allows(allowed, given[name]) for name, allowed in space.narrowing.items() if name in given)


def _allows(allowed: Allowed | None, value: Any) -> bool:
    if isinstance(allowed, Range):
        return bool(len(allowed.of(np.array([value]))))
    return allowed is None or value in allowed


def layout_focus(layout: Layout) -> dict[str, Allowed]:
    return {name: (value,) for name, value in designs.layout_variables(layout).items()}


def same(design: Mapping[str, Any], names: Iterable[str]) -> dict[str, Allowed]:
    """The focus on a design's own values, of those variables that it has."""
    return {name: (design[name],) for name in names if name in design}


def neighbourhood(space: Space, design: Mapping[str, Any]) -> dict[str, Allowed]:
    """The designs of the same layout whose main sizes are within a step or two of this one's."""
    focus = layout_focus(designs.layout_of(space.press, design))
    focus["belt_section"] = (design["belt_section"],)
    for name, value in design.items():
        if reach := _NEAR.get(kind_of(name)):
            focus[name] = Range(value / reach, value * reach)
    return focus
