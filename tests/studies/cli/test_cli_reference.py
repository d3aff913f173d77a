"""docs/commands.md and docs/results.md name exactly the options, arguments and keys that the code has."""

import inspect
import re
from pathlib import Path

import pytest
import typer

from crankpress import model, studies
from crankpress.studies import cli

DOCS = Path(__file__).parents[3] / "docs"
COMMANDS, RESULTS = ((DOCS / name).read_text(encoding="utf-8") for name in ("commands.md", "results.md"))


def listed(page, heading):
    """The names in the first column of the first table under a heading."""
    table = re.search(r"^\|-.*\n((?:\|.*\n)+)", page[page.index(f"# {heading}\n") :], re.MULTILINE)[1]
    names = [name for row in table.splitlines() for name in re.findall("`(.+?)`", row.split("|")[1])]
    assert len(names) == len(set(names)), f"a name stands twice under {heading}"
    return set(names)


@pytest.fixture(scope="module")
def checked():
    return studies.check(example="existing-press")


def test_every_command_is_listed():
    commands = typer.main.get_command(cli.app).commands
    assert listed(COMMANDS, "Commands") == {f"crankpress {name}" for name in commands}


@pytest.mark.parametrize("name", ["size", "check", "init", "report"])
def test_every_argument_is_listed(name):
    parameters = typer.main.get_command(cli.app).commands[name].params
    typed = {one.opts[0] if one.opts[0].startswith("--") else one.metavar for one in parameters}
    assert listed(COMMANDS, f"`{name}`") == typed

    signature = inspect.signature(getattr(studies, name))
    bare = [one.replace(annotation=one.empty) for one in signature.parameters.values()]
    assert f"{name}{inspect.Signature(bare)}" in " ".join(RESULTS.split())


@pytest.mark.parametrize(("name", "file"), [("sweep", "sweeps.md"), ("family", "families.md")])
def test_every_option_is_listed_on_its_own_page(name, file):
    page = (DOCS / file).read_text(encoding="utf-8")
    parameters = typer.main.get_command(cli.app).commands[name].params
    options = {one.opts[0] for one in parameters if one.opts[0].startswith("--")}
    assert {typed.split()[0] for typed in listed(page, "Options")} == options


def test_every_public_name_is_listed(checked):
    assert listed(RESULTS, "`Result`") == {name for name in dir(checked) if not name.startswith("_")}
    assert all(f"`{name}`" in RESULTS for name in (*studies.__all__, *model.__all__))
