"""What if: one design as it is typed, beside the stored one that it started from."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from crankpress.model import Evaluation, evaluate
from crankpress.model.designs import applies, layout_of
from crankpress.model.press.variables import LAYOUT_VARIABLES
from crankpress.studies.arguments import refusing
from crankpress.studies.brief import Brief, keys
from crankpress.studies.reading.problems import InputError, Problems, echo, refusal
from crankpress.studies.results.data import plain, single_design
from crankpress.studies.results.schema import known_values, shown_design
from crankpress.studies.workbench import drawing
from crankpress.studies.workbench.folders import ListedRun
from crankpress.studies.workbench.typed import Typed, as_typed, run_as_typed
from crankpress.studies.workbench.unchecked import UncheckedPart, unchecked_parts


@dataclass(frozen=True)
class Base:
    """A stored ``design`` with its checks and masses, the ``result`` that holds it, and what to call it."""

    result: Mapping[str, Any]
    design: Mapping[str, Any]
    title: str
    run: ListedRun

    @classmethod
    def of(cls, run: ListedRun, point: str | None) -> "Base":
        """``point`` counts a front's from 1. Raises ``InputError``."""
        result = run.result or {}
        if "front" in result:
            points = {str(number): each for number, each in enumerate(result["front"], 1)}
            if point not in points:
                raise refusal(f"this front has no point {echo(point)}")
            return cls(result, points[point], f"point {point}", run)
        if not shown_design(result).get("design"):
            raise refusal("this run holds no design", file=run.name)
        title = "the stored design"
        if result["nearest"]:
            title = "the nearest miss"
        elif "within" in result:
            title = "the simplest design"
        elif result["search"] and "outdated" not in result:
            title = "the optimum" if result["search"]["proven"] else "the lightest found"
        return cls(result, shown_design(result), title, run)

    @property
    def is_searched(self) -> bool:
        return "front" in self.result or bool(self.result.get("search"))

    def values(self) -> dict[str, str]:
        """The form as it opens. What its brief fixes is pinned, unless it was kept with pins of its own."""
        brief, design = self.run.own_brief(), known_values(self.design["design"])
        # The design is for the press that was proposed, also if an operation is edited.
        proposed = {key: each["value"] for key, each in self.result.get("proposal", {}).items()}
        press, fixed = brief["press"] | proposed, dict(brief.get("design", {}))
        # A single scheme moves to the design, where it can be changed.
        if isinstance(press.get("scheme"), str) and press["scheme"] != keys.ANY_SCHEME:
            fixed["scheme"] = press.pop("scheme")
        if not self.is_searched:
            design = {name: value for name, value in design.items() if name in (*fixed, *LAYOUT_VARIABLES)}
        pins = [name for name, value in fixed.items() if not isinstance(value, list | dict)]
        if (asked := self.run.asked) and asked.pins is not None:
            pins = asked.pins
        values = run_as_typed(self.run, {**brief, "press": press, "design": design, "sweep": {}})
        return values | {f"pin.{name}": "on" for name in pins}

    def narrowing(self) -> dict[str, str]:
        """The lists and ranges within which it was searched, as they would be typed."""
        wide = {
            key: each
            for key, each in self.run.own_brief().get("design", {}).items()
            if isinstance(each, list | dict)
        }
        texts = {name.removeprefix("design."): text for name, text in as_typed({"design": wide}).items()}
        return texts | (asked.narrowing if (asked := self.run.asked) else {})


def base_of(typed: Typed) -> Base | None:
    named = typed["base"]
    return Base.of(ListedRun.named(named["run"]), named.get("point")) if "run" in named else None


def variables_of(typed: Typed) -> tuple[Brief, list[str]]:
    """The brief with its layout alone, and the variables of that layout. Raises ``InputError``."""
    texts = typed["design"]
    try:
        brief = typed.brief({name: texts[name] for name in LAYOUT_VARIABLES if name in texts})
    except InputError as error:
        problems = Problems()
        problems.found += error.problems
        for name in texts.keys() & keys.DESIGN.keys() - {*LAYOUT_VARIABLES}:
            with problems.at(name):
                typed.value(name)
        raise InputError(problems.found) from None
    others = dict.fromkeys(texts.keys() - {*LAYOUT_VARIABLES})
    with refusing(brief):
        layout = layout_of(brief.press, others | single_design(brief))
    return brief, [name for name in keys.DESIGN if applies(layout, name)]


def design_of(typed: Typed, variables: list[str]) -> dict[str, str]:
    """The fields of another layout keep their texts, out of sight, and do not count."""
    return {
        name: text for name, text in typed["design"].items() if name in variables or name not in keys.DESIGN
    }


def design_to_check(typed: Typed) -> dict[str, str]:
    return design_of(typed, variables_of(typed)[1])


def brief_to_check(typed: Typed) -> Brief:
    return typed.brief(design_to_check(typed))


def evaluated(brief: Brief) -> Evaluation:
    """Unlike ``check``, this takes a design of which nothing can be checked yet. Raises ``InputError``."""
    with refusing(brief):
        return evaluate(brief.press, single_design(brief), step_deg=None)


def checked(brief: Brief) -> tuple[dict[str, Any] | None, list[UncheckedPart]]:
    """Its result, unless no part can be checked yet, and the parts that are not. Raises ``InputError``."""
    data = drawing.what_if_data(brief, may_be_empty=True)
    unchecked = unchecked_parts(evaluated(brief)) if data["unchecked"] else []
    # An operation's fit to the press needs no part.
    is_checked = any(not name.startswith("operation_") for name in data["checks"])
    return data if is_checked else None, unchecked


def whole_design(typed: Typed) -> dict[str, Any] | None:
    """The design on the screen, if every part of it is described."""
    with suppress(InputError):
        evaluation = evaluated(brief_to_check(typed))
        if not evaluation.omissions:
            return known_values(plain(evaluation.design()))
    return None


def narrowing_of(typed: Typed) -> dict[str, str]:
    base = base_of(typed)
    return base.narrowing() if base else {}


def design_to_size(typed: Typed) -> dict[str, str]:
    """The pinned values are fixed, and the rest is free within what the first brief allowed."""
    design = design_to_check(typed)
    return narrowing_of(typed) | {name: design[name] for name in design if name in typed["pin"]}


def lasting_options(typed: Typed) -> dict[str, Any]:
    """A run that is made from another takes its language, and gets a note if that had one."""
    options = base.run.options if (base := base_of(typed)) else {}
    return {key: options[key] for key in ("lang", "note") if key in options}
