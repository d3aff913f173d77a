"""``crankpress pareto``. ``--help`` imports this module, so the work is imported only when it runs."""

from typing import Annotated

import typer

from crankpress.studies.cli import options


def pareto_command(
    brief: options.BriefFile = None,
    objectives: Annotated[
        str | None,
        typer.Option(
            "--objectives", metavar="A,B", help="Two or three, such as mass,force; mass,reserve by default."
        ),
    ] = None,
    example: options.Example = None,
    force: options.Force = None,
    stroke: options.Stroke = None,
    rate: options.Rate = None,
    press_type: options.PressType = None,
    underrun: options.Underrun = None,
    standards: options.Standards = None,
    out: options.Out = None,
    as_json: options.Json = False,
    prove: Annotated[
        bool,
        typer.Option(
            "--prove", help="Prove a front of mass against force, reserve, size, motor_power or belt_life."
        ),
    ] = False,
    seed: options.Seed = 0,
    jobs: options.Jobs = None,
    time_limit: options.TimeLimit = None,
    storage: options.Storage = None,
    no_report: options.NoReport = False,
    lang: options.Lang = "en",
) -> None:
    """Show what more mass would buy: a Pareto front.

    For the price of more margin, give --objectives mass,force. The others are cost, reserve, belt_life,
    motor_power, underrun and size. Every point is a complete design that passes every check. The same
    command resumes a stopped search.
    """
    with options.exit_codes(as_json):
        from crankpress.studies import arguments
        from crankpress.studies.cli.progress import progress_bar
        from crankpress.studies.fronts import data, verbs
        from crankpress.studies.reports.files import extras_for
        from crankpress.studies.searching import Output

        names = data.read_objectives(objectives)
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
            prove=prove, seed=seed, jobs=jobs, time_limit=time_limit, storage=storage
        )
        extras = extras_for(lang=lang)
        with progress_bar() as bar:
            output = Output(out, not no_report, example, bar.update, bar.note, extras)
            result = verbs.pareto_in_folder(read, names, search, output)
        options.conclude(result, as_json)
