"""What to relax when nothing is feasible. Each piece of advice with a mass has a design that passes."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import MISSING, dataclass, fields, replace
from typing import Any

import numpy as np

from crankpress.model import designs
from crankpress.model.assembly import VARIABLES
from crankpress.model.basics import settings
from crankpress.model.basics.errors import PressError
from crankpress.model.basics.messages import Message
from crankpress.model.basics.settings import Settings
from crankpress.model.basics.units import KN
from crankpress.model.evaluation import Evaluation, evaluate
from crankpress.model.press.layout import usual_stages
from crankpress.model.press.press import Press
from crankpress.model.press.spec import PressSpec
from crankpress.model.press.variables import MOST_STAGES
from crankpress.optimizer.branching.branch_and_bound import BranchAndBound, Clock
from crankpress.optimizer.branching.leaves import Found, passing
from crankpress.optimizer.outcome import Advice, Design, Phase
from crankpress.optimizer.space.allowed import Allowed, Range
from crankpress.optimizer.space.space import BY_RULE, Space, layout_focus

# Efforts, as a search counts them: of all probes, of one, and of the tables of one with nothing fixed.
_EFFORT, _PROBE_EFFORT, _TABLES_EFFORT = 12.0, 2.0, 0.4
# All else hangs on the probe that frees everything. One within a known layout needs little.
_FIRST_PROBE_EFFORT, _LAYOUT_EFFORT = 5.0, 0.5
# A probe goes on for this long after its first design, which is seldom a light one.
_SLICE = 0.1
_MOST_ADVICE, _BISECTIONS = 4, 3
# The press's options that can stand in the way, and that have a default to go back to.
_OPTIONS = (
    *("clutch", "safety_coupling", "motors", "bearings", "internal_gear", "summing_drive", "gear_teeth"),
    *("nominal_angle", "nominal_underrun", "least_stroke", "work", "load_graph", "stroke_use", "continuous"),
    "clutches",
)
_DEFAULTS = {each.name: each.default for each in fields(PressSpec) if each.default is not MISSING}
_FACTORS = (1.25, 2.0, 4.0, 10.0)
# A default limit is questioned only if it is an assumed one, and missed by no more than this.
_SLIGHT_MISS = 1.3
_SAFETIES = ("overload_safety", "safety_coupling_margin")


@dataclass(frozen=True)
class _Change:
    """A new value for a key of the brief's ``design``, ``settings`` or ``press``. None leaves the key out."""

    table: str
    key: str
    value: Any = None
    words: Message | None = None


def failing_checks(result: Evaluation) -> dict[str, float]:
    """One design's utilisations above 1, by check."""
    used = {name: float(np.max(check.utilisation)) for name, check in result.checks.items()}
    return {name: each for name, each in used.items() if each > 1}


def _rounded(value: float, up: bool) -> float:
    """To two digits."""
    step = 10.0 ** (np.floor(np.log10(value)) - 1)
    return float(f"{(np.ceil(value / step - 1e-9) if up else np.floor(value / step + 1e-9)) * step:.2g}")


def _after_number(unit: str) -> str:
    return unit and f" {unit}"


def _lower_force(force: float) -> _Change:
    force = _rounded(force, up=False)
    return _Change("press", "force", force, Message("advice.lower_force", force_kn=force / KN))


class _Adviser:
    def __init__(self, space: Space, nearest: Design | None, clock: Clock) -> None:
        self.space, self.press, self.nearest, self.clock = space, space.press, nearest, clock
        self.result = evaluate(self.press, nearest) if nearest else None
        self.failing = failing_checks(self.result) if self.result else {}
        self.effort = 0.0

    @property
    def is_spent(self) -> bool:
        return self.effort >= _EFFORT or self.clock.is_up

    def _changed(self, changes: Sequence[_Change]) -> Space | None:
        def table(name: str, given: Mapping[str, Any]) -> dict[str, Any]:
            merged = {**given, **{each.key: each.value for each in changes if each.table == name}}
            return {key: value for key, value in merged.items() if value is not None}

        spec = replace(self.press.spec, **{each.key: each.value for each in changes if each.table == "press"})
        try:
            press = Press(replace(spec, settings=table("settings", spec.settings)))
            return Space(press, table("design", self.space.narrowing), self.space.joined)
        except PressError:
            return None

    def _searched(self, space: Space, patience: float) -> Found | None:
        search = BranchAndBound(space)
        while not (search.best or search.is_finished or self.clock.is_up or search.effort > patience):
            search.run(search.effort + _SLICE / 4, self.clock)
        search.run(search.effort + (_SLICE if search.best else 0), self.clock)
        self.effort += search.effort
        return search.best

    def probe(self, *changes: _Change, patience: float = _PROBE_EFFORT) -> Found | None:
        """A light design that passes once the brief is changed so."""
        if self.is_spent or not (space := self._changed(changes)):
            return None
        self.effort += _TABLES_EFFORT / (1 + len(space.narrowing) / 4)
        try:
            return self._searched(space, patience)
        except PressError:
            return None
        finally:
            space.tables.clear()

    def _nearest_passes(self, change: _Change) -> Found | None:
        if self.nearest and (space := self._changed([change])):
            return passing(space.press, self.nearest)
        return None

    def demands(self) -> list[_Change]:
        """Whatever the brief asks beyond the defaults, each as its withdrawal; the likeliest first."""
        usual, spec = Settings(self.press.type).values, self.press.spec
        changes = [_Change("design", name) for name in self.space.narrowing]
        for name, value in spec.settings.items():
            is_limit = settings.definitions()[name].section == "limits"
            if name not in usual or (
                value != usual[name]
                and (not is_limit or (value > usual[name]) == settings.definitions()[name].is_floor)
            ):
                changes.append(_Change("settings", name))
        changes += [
            _Change("press", key, _DEFAULTS[key]) for key in _OPTIONS if getattr(spec, key) != _DEFAULTS[key]
        ]
        words = {word for name in self.failing for word in name.replace(".", "_").split("_")}
        return sorted(changes, key=lambda change: -len(words & set(change.key.split("_"))))

    def advice(self) -> Iterator[Advice]:
        demands = self.demands()
        freed = self.probe(*demands, patience=_FIRST_PROBE_EFFORT) if demands else None
        if freed:
            yield from self._on_demands(demands, freed)
            yield from self._on_force()
            return
        # The press itself is the trouble. The brief's demands stay wherever they can.
        for kept in ([], demands) if demands else ([],):
            if advice := list(self._on_press(kept)):
                yield from advice
                return

    def _on_demands(self, demands: list[_Change], freed: Found) -> Iterator[Advice]:
        enough: list[tuple[_Change, Found]] = []
        until = (self.effort + _EFFORT) / 2
        for change in demands:
            if len(enough) < _MOST_ADVICE and self.effort < until:
                found = freed if len(demands) == 1 else self.probe(change)
                enough += [(change, found)] if found else []
        for change, found in enough:
            yield from self._halfway(change, found)
            yield self._worded([change], found)
        if not enough:
            # Another layout is the largest change of all, so it is the first to be done without.
            layout = [change for change in demands if change.key in designs.LAYOUT_VARIABLES]
            others = [change for change in demands if change not in layout]
            if layout and others and (found := self.probe(*others)):
                demands, freed = others, found
            yield self._worded(*self._fewest(demands, demands[::-1], freed))

    def _on_force(self) -> Iterator[Advice]:
        """The force that the nearest design does bear, if its failures go with the force."""
        if np.isfinite(worst := max(self.failing.values(), default=np.inf)):
            change = _lower_force(self.press.force / worst)
            # The usual sizes follow the force, so the nearest design itself may no longer be among them.
            if self._nearest_passes(change) and (found := self.probe(change)):
                yield self._worded([change], found)

    def _fewest(
        self, needed: list[_Change], optional: list[_Change], found: Found
    ) -> tuple[list[_Change], Found]:
        """Do without as many of the ``optional`` changes as can be, half by half."""
        for half in filter(None, (optional[: len(optional) // 2], optional[len(optional) // 2 :])):
            rest = [change for change in needed if change not in half]
            if rest and (still := self.probe(*rest)):
                needed, found = rest, still
            elif len(half) > 1:
                needed, found = self._fewest(needed, half, found)
        return needed, found

    def _halfway(self, change: _Change, freed: Found) -> Iterator[Advice]:
        """A value nearer to the brief's that does as well as leaving the key out."""
        if change.table == "design":
            closer = self._nearer_size(change, freed)
        else:
            closer = self._nearer_limit(change.key) if change.table == "settings" else None
        if closer:
            yield self._worded([closer[0]], closer[1])

    def _nearer_size(self, change: _Change, freed: Found) -> tuple[_Change, Found] | None:
        name, space = change.key, self._changed([change])
        if not space or name not in freed.design or VARIABLES[name].kind == "choice" or name in BY_RULE:
            return None
        layout, enough = designs.layout_of(self.press, freed.design), freed.design[name]
        asked = _nearest_allowed(self.space.narrowing[name], enough)
        if name in (*designs.LAYOUT_VARIABLES, "motor_speed", "seat_diameter"):
            return None
        between = Range(*sorted((asked, enough))).of(space.values(name))
        sizes = sorted(set(between.tolist()) - {asked, enough}, key=lambda size: abs(size - asked))
        best = None
        for _ in range(_BISECTIONS):
            if sizes and not self.is_spent:
                middle = len(sizes) // 2
                found = self._searched(
                    space.focused(layout_focus(layout) | {name: (sizes[middle],)}), _LAYOUT_EFFORT
                )
                best, sizes = (found, sizes[:middle]) if found else (best, sizes[middle + 1 :])
        if not best:
            return None
        size = best.design[name]
        words = Message("advice.allow", variable=name, size=size, unit=_after_number(VARIABLES[name].unit))
        return _Change("design", name, (size,), words), best

    def _limit(self, name: str, value: float) -> _Change:
        setting = settings.definitions()[name]
        value = float(np.clip(_rounded(value, up=not setting.is_floor), setting.least, setting.most))
        way = "advice.lower_limit" if setting.is_floor else "advice.raise_limit"
        return _Change(
            "settings", name, value, Message(way, key=name, limit=value, unit=_after_number(setting.unit))
        )

    def _as_nearest_has(self, name: str) -> tuple[_Change, Found] | None:
        """The limit moved by as much as the nearest design misses, if that is all it needs."""
        worst = max(self.failing.values(), default=np.inf)
        if np.isinf(worst):
            return None
        change = self._limit(
            name,
            self.press.settings.values[name] * worst ** (-1 if settings.definitions()[name].is_floor else 1),
        )
        found = self._nearest_passes(change)
        return (change, found) if found else None

    def _nearer_limit(self, name: str) -> tuple[_Change, Found] | None:
        if settings.definitions()[name].section != "limits":
            return None
        if reached := self._as_nearest_has(name):
            return reached
        value, usual = self.press.settings.values[name], Settings(self.press.type).values.get(name)
        for factor in (1.25, 1.6, 2.0, 3.0):
            change = self._limit(
                name, value / factor if settings.definitions()[name].is_floor else value * factor
            )
            if usual is not None and (
                change.value <= usual if settings.definitions()[name].is_floor else change.value >= usual
            ):
                break
            if found := self.probe(change):
                return change, found
        return None

    def _on_press(self, withdrawn: list[_Change]) -> Iterator[Advice]:
        if not withdrawn:
            yield from self._on_default_limits()
        for steps in self._press_changes():
            for change in steps:
                if found := self.probe(change, *withdrawn):
                    yield self._worded(*self._fewest([change, *withdrawn], withdrawn, found))
                    break

    def _on_default_limits(self) -> Iterator[Advice]:
        if not self.result or max(self.failing.values(), default=np.inf) > _SLIGHT_MISS:
            return
        missed = [self.result.checks[name].record()["limit"] for name in self.failing]
        for name, value in self.press.settings.values.items():
            setting = settings.definitions()[name]
            is_assumed = (setting.section, setting.mark) == ("limits", "A") and name not in _SAFETIES
            if is_assumed and value in missed and (reached := self._as_nearest_has(name)):
                change = replace(reached[0], words=Message("advice.if_allowed", step=reached[0].words))
                yield self._worded([change], reached[1])

    def _press_changes(self) -> Iterator[list[_Change]]:
        """Each list moves one value of the press further and further."""
        press, spec = self.press, self.press.spec
        if "gear_stages" not in self.space.narrowing and usual_stages(press) < MOST_STAGES:
            yield [
                _Change("design", "gear_stages", (count,), Message("advice.more_stages", count=count))
                for count in range(usual_stages(press) + 1, MOST_STAGES + 1)
            ]
        if not press.continuous and any(each.parts_per_minute for each in spec.operations):
            yield from self._operation_changes()
        elif not press.continuous and spec.continuous is None and spec.stroke_use is None:
            # The assumed share of single strokes may be more than any clutch and brake can cool.
            use = _rounded(press.stroke_use / 3, up=False)
            yield [
                _Change("press", "stroke_use", use, Message("advice.fewer_strokes", use=use)),
                _Change("press", "continuous", True, Message("advice.continuous")),
            ]
        if spec.scheme != "any" and (every := self._changed([_Change("press", "scheme", "any")])):
            # The type's usual scheme, and those with gears where the brief's have none, or the reverse.
            gearless = {scheme.stages == (0,) for scheme in press.schemes}
            usual = self._changed([_Change("press", "scheme")])
            others = [*(usual.press.schemes if usual else ())]
            if any(name.startswith("gear_1.") for name in self.failing):
                # Two slow wheels share the torque.
                family = {(each.family, each.throws) for each in press.schemes if not each.twin}
                twins = [each for each in every.press.schemes if each.twin]
                others += [each for each in twins if (each.family, each.throws) in family][:1]
            others += [each for each in every.press.schemes if (each.stages == (0,)) not in gearless][:1]
            names = dict.fromkeys(each.name for each in others if each not in press.schemes)
            yield [
                _Change("press", "scheme", (name,), Message("advice.scheme", scheme=name)) for name in names
            ]
        if slowest := self._slowest_rate():
            way, rates = (
                "advice.raise_rate",
                [_rounded(slowest * factor, up=True) for factor in (1, *_FACTORS[:2])],
            )
        else:
            way, rates = (
                "advice.lower_rate",
                [_rounded(press.rate / factor, up=False) for factor in (*_FACTORS, 25.0)],
            )
        yield [_Change("press", "rate", rate, Message(way, rate_rpm=rate)) for rate in rates]
        if not slowest and "drive.rate" not in self.failing:
            yield [_lower_force(press.force / factor) for factor in _FACTORS]

    def _operation_changes(self) -> Iterator[list[_Change]]:
        """The single strokes that the operations ask for may be more than any clutch and brake can cool."""
        press, fewer = self.press, []
        for factor in _FACTORS[:3]:
            most = _rounded(press.engagements_rpm / factor, up=False)
            operations = tuple(
                each
                if run.continuous or run.engagements_rpm <= most
                else replace(each, parts_per_minute=most)
                for each, run in zip(press.spec.operations, press.runs, strict=True)
            )
            words = Message("advice.fewer_parts", most=most)
            fewer.append(_Change("press", "operations", operations, words))
        yield fewer
        yield [_Change("press", "continuous", True, Message("advice.all_continuous"))]

    def _slowest_rate(self) -> float | None:
        """The rate that the nearest design can reach, if it cannot turn as slowly as the brief asks."""
        if not self.result or not {"drive.rate", "belt.ratio"} & set(self.failing):
            return None
        reached = float(self.result.figures["drive.rate_rpm"][0]) * self.failing.get("belt.ratio", 1.0)
        return reached if reached > self.press.rate else None

    def _worded(self, changes: Sequence[_Change], found: Found) -> Advice:
        steps = [change.words or self._withdrawal(change, found.design) for change in changes]
        whole = Message("advice.together", steps=steps) if steps[1:] else Message("advice.one", step=steps[0])
        return Advice.of(changes[0].key, whole, found.mass_kg)

    def _withdrawal(self, change: _Change, design: Design) -> Message:
        key = change.key
        if change.table == "design":
            if key not in design:
                return Message("advice.leave", variable=key)
            if isinstance(design[key], str):
                return Message("advice.leave_choice", variable=key, value=design[key])
            unit = _after_number(VARIABLES[key].unit)
            return Message("advice.leave_size", variable=key, size=design[key], unit=unit)
        if change.table == "press":
            if isinstance(change.value, str):
                return Message("advice.take", key=key, value=change.value)
            return Message("advice.leave_out", key=key)
        setting, usual = settings.definitions()[key], Settings(self.press.type).values.get(key)
        is_limit = setting.section == "limits"
        if usual is None:
            return Message("advice.leave_out_limit" if is_limit else "advice.leave_out_assumption", key=key)
        back = "advice.usual_limit" if is_limit else "advice.usual_assumption"
        return Message(back, key=key, usual=usual, unit=_after_number(setting.unit))


def _nearest_allowed(allowed: Allowed, size: float) -> float:
    values = (
        [each for each in (allowed.least, allowed.most) if each is not None]
        if isinstance(allowed, Range)
        else allowed
    )
    return min(map(float, values), key=lambda each: abs(each - size))


def advise(
    space: Space, nearest: Design | None, clock: Clock, tell: Callable[[Phase, float], None]
) -> list[Advice]:
    """Each entry is enough by itself."""
    tell(Phase.RELAXING, 0.0)
    return list(_Adviser(space, nearest, clock).advice())
