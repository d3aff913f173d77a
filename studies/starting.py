"""The design that ``size --from`` starts from."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeAlias

from crankpress.model import Press, PressError, designs, evaluate
from crankpress.optimizer.outcome import Design, SearchOptions
from crankpress.studies.brief import Brief, read_brief
from crankpress.studies.reading.problems import echo, refusal
from crankpress.studies.results.data import single_design

StartSource: TypeAlias = Mapping[str, Any] | str | os.PathLike[str]


def starting_from(
    brief: Brief, options: SearchOptions, source: StartSource | None
) -> tuple[Brief, SearchOptions]:
    """The brief and the options with a design's values in them. Raises ``InputError``.

    Its scheme is searched too, unless the brief names its own.
    """
    if source is None:
        return brief, options
    design, file = _read(brief, source)
    try:
        if brief.spec.scheme is None and design["scheme"] not in (
            usual := [each.name for each in brief.press.schemes]
        ):
            brief = replace(brief, spec=replace(brief.spec, scheme=(*usual, design["scheme"])))
        layout = designs.layout_of(brief.press, design)
        # What the design leaves out is assumed, as `check` assumes it.
        design = evaluate(Press(brief.spec), design).design() | design | designs.layout_variables(layout)
    except PressError as error:
        fix = "Start from a design of this kind of press, or leave --from out"
        raise refusal(
            f"the design to start from does not suit the press: {error.reason}", fix, key=error.key, file=file
        ) from None
    return brief, replace(options, start=design)


def _read(brief: Brief, source: StartSource) -> tuple[Design, str]:
    if isinstance(source, Mapping) and "press" not in source:
        press = {
            key: value
            for key, value in brief.to_dict()["press"].items()
            if key != "scheme" or "scheme" not in source
        }
        if "scheme" in source:
            press["scheme"] = source["scheme"]
        start = read_brief({"press": press, "operation": brief.operations.written(), "design": source})
    elif isinstance(source, Mapping | str | os.PathLike):
        start = read_brief(source)
    else:
        raise refusal(
            f"{echo(source)} is not a design", "Give a design.toml, or a result's design", key="start"
        )
    file = str(start.path or "")
    if not start.design:
        raise refusal(
            "there is no design to start from",
            "Give a file with a [design] table, such as a run's design.toml",
            file=file,
        )
    design = single_design(start)
    try:
        return {"scheme": designs.layout_of(start.press, design).scheme.name} | design, file
    except PressError as error:
        raise refusal(error.reason, key=error.key, file=file) from None
