"""The command line. ``--help`` must be quick, so each command imports its work only when it runs."""

import atexit
import gc
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from crankpress.optimizer.study.storage import is_url, redacted
from crankpress.studies.cli import options
from crankpress.studies.cli.family import family_command
from crankpress.studies.cli.pareto import pareto_command
from crankpress.studies.cli.sweep import sweep_command
from crankpress.studies.reading.problems import refusal
from crankpress.studies.reports.terminal.encoding import tolerate_any_console
from crankpress.studies.results.schema import FORMAT

# At Python's own 700, the garbage collector rescans what the imports have made over and over.
_OBJECTS_BETWEEN_COLLECTIONS = 30_000

app = typer.Typer(
    add_completion=False,
    # Plain help needs no rich, and a plain traceback shows no local variable, such as a database's URL.
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    no_args_is_help=True,
    context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 100},
    epilog="Exit codes: 0 passed; 1 a check fails or nothing is feasible; 2 bad input; 3 a fault.",
)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib import metadata

        print(f"crankpress {metadata.version('crankpress')}")
        raise typer.Exit


@app.callback()
def crankpress(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """The lightest main shaft and drive of a mechanical crank press, with the calculation.

    \b
    Try:  crankpress size --force "1 MN" --stroke 130 --rate 40
    """


@app.command("size")
def size_command(
    brief: options.BriefFile = None,
    example: options.Example = None,
    force: options.Force = None,
    stroke: options.Stroke = None,
    rate: options.Rate = None,
    press_type: options.PressType = None,
    underrun: options.Underrun = None,
    start: Annotated[
        Path | None,
        typer.Option(
            "--from",
            metavar="DESIGN",
            help="Start from a design.toml. If it passes, the answer is no heavier.",
        ),
    ] = None,
    standards: options.Standards = None,
    within: options.Within = None,
    prove: options.Prove = False,
    quick: options.Quick = False,
    no_explain: Annotated[
        bool, typer.Option("--no-explain", help="Skip the alternatives and what the limits cost.")
    ] = False,
    out: options.Out = None,
    everything: options.All = False,
    as_json: options.Json = False,
    seed: options.Seed = 0,
    jobs: options.Jobs = None,
    time_limit: options.TimeLimit = None,
    sampler: Annotated[
        str,
        typer.Option("--sampler", metavar="NAME", help="Let Optuna search first, with tpe, nsga2 or random."),
    ] = "least-bound",
    trials: Annotated[
        int | None, typer.Option("--trials", metavar="N", help="How many trials it draws; 30 by default.")
    ] = None,
    storage: options.Storage = None,
    no_report: options.NoReport = False,
    step: options.Step = False,
    note: options.Note = False,
    lang: options.Lang = "en",
) -> None:
    """Find the lightest shaft and drive that pass every check, and prove it.

    Give a brief, an example, or --force, --stroke and --rate. Beside a brief or an example, these options
    replace its values. With --out, --storage or --prove, the same command resumes a stopped search.
    """
    with options.exit_codes(as_json):
        if brief and not brief.exists() and brief.name.isalpha() and (force or stroke or rate):
            raise refusal(
                f"there is no brief named {brief}", 'A value with a space needs quotes: --force "1 MN"'
            )
        from crankpress.studies import arguments, verbs
        from crankpress.studies.cli.answer import EarlyAnswer
        from crankpress.studies.cli.progress import progress_bar
        from crankpress.studies.reports.files import extras_for
        from crankpress.studies.searching import Output
        from crankpress.studies.starting import starting_from

        read = arguments.brief_to_search(
            brief,
            example,
            force=force,
            stroke=stroke,
            rate=rate,
            type=press_type,
            nominal_underrun=underrun,
            standards=standards,
        )
        search = arguments.search_options(
            seed=seed,
            jobs=jobs,
            time_limit=time_limit,
            prove=prove,
            quick=quick,
            explain=not no_explain,
            within=within,
            sampler=sampler,
            trials=trials,
            storage=storage,
        )
        read, search = starting_from(read, search, start)
        extras = extras_for(step=step, note=note, lang=lang)
        with progress_bar() as bar, EarlyAnswer(bar, as_json, everything) as early:
            output = Output(out, not no_report, example, bar.update, bar.note, extras, answer=early.take)
            result = verbs.size_in_folder(read, search, output)
        options.conclude(
            result, as_json, everything=everything, step=step, note=note, is_shown=early.has_shown(result)
        )


@app.command("check")
def check_command(
    brief: options.BriefFile = None,
    example: options.Example = None,
    force: options.Force = None,
    stroke: options.Stroke = None,
    rate: options.Rate = None,
    standards: options.Standards = None,
    out: options.Out = None,
    everything: options.All = False,
    as_json: options.Json = False,
    no_report: options.NoReport = False,
    step: options.Step = False,
    note: options.Note = False,
    lang: options.Lang = "en",
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 1 unless every part was checked.")
    ] = False,
) -> None:
    """Check and rate the design in a brief; nothing is searched.

    Each part that the brief describes fully is checked, and the others are named. --force, --stroke and
    --rate replace the brief's values.
    """
    with options.exit_codes(as_json):
        from crankpress.studies import arguments, verbs
        from crankpress.studies.reports.files import extras_for
        from crankpress.studies.searching import Output

        read = arguments.brief_to_check(
            brief, example, force=force, stroke=stroke, rate=rate, standards=standards
        )
        extras = extras_for(step=step, note=note, lang=lang)
        options.conclude(
            verbs.check_in_folder(read, Output(out, not no_report, example, extras=extras)),
            as_json,
            everything=everything,
            strict=strict,
            step=step,
            note=note,
        )


@app.command("report")
def report_command(
    folder: Annotated[Path, typer.Argument(metavar="RUN_FOLDER", help="The folder of an earlier run.")],
    as_json: options.Json = False,
    step: options.Step = False,
    note: options.Note = False,
    lang: options.Lang = "en",
) -> None:
    """Draw a run's report again from what is stored."""
    with options.exit_codes(as_json):
        from crankpress.studies import verbs
        from crankpress.studies.results.runs import NOTE

        page = verbs.report(folder, step=step, note=note, lang=lang)
        written = {"note": str(page.with_name(NOTE))} if note else {}
        if as_json:
            options.print_json({"format": FORMAT, "report": str(page)} | written)
        else:
            print(f"Report: {page}")
            if note:
                print(f"Note: {written['note']}")
            if step:
                print(options.assembly_line(page.parent))


@app.command("init")
def init_command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The file to write.")] = Path("press.toml"),
    example: options.Example = None,
) -> None:
    """Write a commented brief to edit.

    An existing file is never overwritten. With - for FILE, the brief is printed.
    """
    with options.exit_codes():
        from crankpress.studies import verbs
        from crankpress.studies.brief import brief_template, read_brief

        if str(file) == "-":
            # A brief is UTF-8, whatever the console is.
            sys.stdout.buffer.write(brief_template(example).encode())
            return
        verb = "check" if read_brief(verbs.init(file, example=example)).design else "size"
        print(f"Wrote {file}. Edit it, then run: crankpress {verb} {options.as_typed(file)}")


@app.command("element")
def element_command(
    words: Annotated[
        list[str] | None, typer.Argument(metavar="NAME KEY=VALUE", help="An element and its values.")
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Check one machine element alone.

    With no NAME, list the elements. With no values, show an element's inputs and an example.
    """
    with options.exit_codes(as_json):
        from crankpress.studies.cli.element import run

        raise typer.Exit(run(words or [], as_json))


@app.command("serve")
def serve_command(
    port: Annotated[
        int | None,
        typer.Option(
            "--port", metavar="N", min=0, max=65535, help="Port on 127.0.0.1; 0 takes any free one."
        ),
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Do the whole job in a browser, on this machine.

    It keeps its runs under runs/, and opens those of the other commands.
    """
    with options.exit_codes():
        from crankpress.studies.workbench.server import serve

        serve(port, browser=not no_browser)


# Commands that live beside their work: app.command("name")(function)
app.command("pareto")(pareto_command)
app.command("sweep")(sweep_command)
app.command("family")(family_command)


def _stray_password(words: list[str]) -> str | None:
    """A URL with a password anywhere but after --storage, where it would be echoed or name a folder."""
    for before, word in zip(["", *words], words, strict=False):
        option, _, value = word.partition("=") if word.startswith("--") else (before, "", word)
        if option != "--storage" and is_url(value) and redacted(value) != value:
            return redacted(value)
    return None


def main() -> None:
    """The ``crankpress`` command."""
    tolerate_any_console()
    # Left to itself on Windows, typer would also expand the "$" and "%" of a password.
    words = [os.path.expanduser(word) if os.name == "nt" else word for word in sys.argv[1:]]  # noqa: PTH111
    if url := _stray_password(words):
        print(f"Error: {url}: a database's URL goes after --storage", file=sys.stderr)
        sys.exit(options.BAD_INPUT)
    # No matrix here is large, and NumPy's idle threads would spin on the workers' cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    # The collector's last look at every chart and table would add half a second to a run.
    atexit.register(gc.freeze)
    # Typer imports pydantic to validate a flag that has no default, which doubles the time of `size --help`.
    app(words, prog_name="crankpress", default_map={"help": False})
