"""Every public name of the release stays; new ones may be added.

``fixtures/public-names.json`` holds what these functions find in the released code. At a release, add its
names with ``python tests/test_public_names.py``. Never take one out to mend a test.
"""

import inspect
import json
import tomllib
from contextlib import suppress
from functools import cache
from importlib import resources
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
import typer
from typer.testing import CliRunner

from crankpress import model, studies
from crankpress.model import Press, PressError, PressSpec, evaluate
from crankpress.model.basics.catalogues import ClutchRow
from crankpress.studies import cli
from crankpress.studies.brief.schema import json_schema

PINNED = Path(__file__).parent / "fixtures" / "public-names.json"
EXISTING = tomllib.loads(
    (resources.files("crankpress.studies") / "examples" / "existing-press.toml").read_text("utf-8")
)
# The search's easing of limits was never for users.
NOT_PUBLIC = {"Press(1:eased=)", "Press.eased", "Press.accepts", "Press.ease"}
OPTIONS = (
    {"gear_housing": "closed", "gear_teeth": "helical", "clutch": "cone", "safety_coupling": "shear-pin"},
    {"clutch": "jaw", "safety_coupling": "friction", "internal_gear": True, "least_stroke": 40},
    {"summing_drive": True, "cranks": 2, "scheme": ("double-throw-gear",), "type": "closed"},
    {"settings": {"size": 2000, "underrun": 3}, "method": "handbook", "continuous": True},
    {"settings": {"shaft_deflection": 1}},
    {"clutches": (ClutchRow(16, 5, 800, 180, 6, 230, 700, 140),)},
    *({"type": kind} for kind in ("drawing", "coining", "hot-forging", "shears", "automatic", "upsetter")),
)


def printed(*words):
    return json.loads(CliRunner().invoke(cli.app, [*map(str, words), "--json"]).stdout)


def arguments(name, function):
    """Each with its place, where it may be given by place, and with "=" where it may be left out."""
    parameters = [one for one in inspect.signature(function).parameters.values() if one.name != "self"]
    for place, one in enumerate(parameters):
        where = "" if one.kind in (one.KEYWORD_ONLY, one.VAR_KEYWORD) else f"{place}:"
        yield f"{name}({where}{one.name}{'' if one.default is one.empty else '='})"
    required = [one.name for one in parameters if one.default is one.empty]
    yield f"{name} needs only {required}"


def keys(name, value):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{name}.{key}"
            if key in ("checks", "settings", "variables", "inputs", "elements"):
                yield from keys(f"{name}.{key}.*", list(item.values()))
            # The keys of these are pinned as the model's names, or belong to one formula.
            elif key not in ("terms", "design", "figures", "brief", "example"):
                yield from keys(f"{name}.{key}", item)
    elif isinstance(value, list):
        for item in value:
            yield from keys(name, item)


@cache
def answers():
    """One result of each kind, from briefs that leave the search next to nothing to choose."""
    design = EXISTING["design"]
    narrowed = EXISTING | {"design": design | {"belt_count": [3, 4]}}
    too_thin = EXISTING | {"design": design | {"journal_length": 40}}
    return {
        "check": studies.check(EXISTING),
        "size": studies.size(narrowed, prove=True, jobs=1),
        "nothing": studies.size(too_thin, jobs=1),
        "pareto": studies.pareto(narrowed, jobs=1),
        "element": studies.element("disc-clutch", torque=7500, outer_radius=280, inner_radius=168, faces=2),
    }


def python():
    for package in (model, studies):
        yield from (f"{package.__name__}.{name}" for name in package.__all__)
    for name in ("size", "check", "pareto", "sweep", "sweep_case", "init", "report", "element"):
        yield from arguments(name, getattr(studies, name))
    for each in (evaluate, Press, PressSpec, PressError, model.Check):
        yield from arguments(each.__name__, each)
    with pytest.raises(studies.InputError) as refused:
        studies.size()
    press = Press(PressSpec(1e6, 130, 40))
    evaluation = evaluate(press, EXISTING["design"])
    errors = refused.value, refused.value.problems[0], PressError("force", "why")
    for each in (*answers().values(), *errors, press, press.spec, evaluation, evaluation.checks["belt.life"]):
        for attribute in set(dir(each)) - set(dir(Exception)):
            if not attribute.startswith("_") or attribute == "_repr_html_":
                yield (name := f"{type(each).__name__}.{attribute}")
                if inspect.ismethod(method := getattr(each, attribute)) and name not in NOT_PUBLIC:
                    yield from arguments(name, method)


def command_line():
    main = typer.main.get_command(cli.app)
    for name, command in {"": main, **main.commands}.items():
        for one in command.params:
            yield from (f"{name} {word if word[0] == '-' else one.metavar}" for word in one.opts)


def json_keys():
    for name, answer in answers().items():
        yield from keys(name, answer.to_dict())
    yield from keys("refusal", printed("size"))
    yield from keys("elements", printed("element"))
    with TemporaryDirectory() as folder:
        brief = Path(folder, "sweep.json")
        brief.write_text(json.dumps(EXISTING | {"sweep": {"task": "check", "belt_count": [3]}}))
        yield from keys("sweep", printed("sweep", brief, "--out", folder, "--no-report", "--jobs", 1))
        yield from keys("estimate", printed("sweep", brief, "--out", folder, "--dry-run"))


def brief_keys():
    """The keys of a press, the variables, settings and prices, each with the names of its choices."""
    schema = json_schema()
    for table, content in (schema["properties"] | schema["$defs"]).items():
        for key, field in content.get("properties", {}).items():
            yield f"{table}.{key}"
            if not key.endswith(("_2", "_3")):
                yield from (f"{key} = {name}" for name in choices(field) if str(name).isascii())


def choices(field):
    yield from field.get("enum", ())
    for each in field.get("anyOf", ()):
        yield from choices(each)


def evaluated(press, **layout):
    """The existing press's sizes in another arrangement. Passing is not needed for a check to be named."""
    design = EXISTING["design"] | layout
    for name in [name for name in design if name.endswith("_1")]:
        design |= {f"{name[:-1]}{stage}": design[name] for stage in (2, 3)}
    while True:
        try:
            return evaluate(press, design)
        except PressError as error:
            if error.key in layout or design.pop(error.key, None) is None:
                raise


def arrangements():
    """Evaluations that between them have every check."""
    schemes = choices(json_schema()["properties"]["design"]["properties"]["scheme"])
    asked = [*({"scheme": (name,), "type": "closed"} for name in schemes if name.isascii()), *OPTIONS]
    layouts = (0, 0), (1, 0), (1, 1), (2, 2), (3, 3)
    for spec, (stages, shaft) in product(asked, layouts):
        with suppress(PressError):
            yield evaluated(Press(PressSpec(1e6, 130, 40, **spec)), gear_stages=stages, clutch_shaft=shaft)


def model_names():
    for found in arrangements():
        for kind in ("checks", "figures", "masses_kg", "curves"):
            yield from (f"{kind}: {name}" for name in getattr(found, kind))


def calculators():
    for name, described in printed("element")["elements"].items():
        result = studies.element(name, **described["example"])
        yield from (f"{name} {key}=" for key in described["inputs"])
        yield from (f"{name}: {key}" for key in (*result.checks, *result.figures))


KINDS = (python, command_line, json_keys, brief_keys, model_names, calculators)


@pytest.mark.parametrize(
    "kind",
    [pytest.param(kind, marks=pytest.mark.environment if kind is json_keys else ()) for kind in KINDS],
    ids=lambda kind: kind.__name__,
)
def test_no_released_name_is_gone(kind):
    released = set(json.loads(PINNED.read_bytes())[kind.__name__])
    assert released
    assert sorted(released - set(kind())) == []


if __name__ == "__main__":
    pinned = json.loads(PINNED.read_bytes()) if PINNED.exists() else {}
    names = {kind.__name__: {*pinned.get(kind.__name__, ()), *kind()} - NOT_PUBLIC for kind in KINDS}
    PINNED.write_text(json.dumps({kind: sorted(each) for kind, each in names.items()}, indent=0) + "\n")
