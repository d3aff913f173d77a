"""What every command shares: its options, its exit codes and its way with errors.

``--help`` imports this module, so it imports nothing heavy.
"""

import errno
import os
import re
import sys
import traceback
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn

import typer

from crankpress.optimizer.study.storage import redacted
from crankpress.studies.reading.problems import InputError, Problem, refusal
from crankpress.studies.results.schema import FORMAT, json_text
from crankpress.studies.results.verdicts import Verdict

if TYPE_CHECKING:
    from crankpress.studies.result import BaseResult

PASSED, FAILED, BAD_INPUT, FAULT, INTERRUPTED, READER_LEFT = 0, 1, 2, 3, 130, 141
LARGEST_SEED = 2**32 - 1

_TRACEBACK = "CRANKPRESS_TRACEBACK"
_LONGEST_FAULT = 300
_FILE_FIX = "Check that there is room and leave to write there, and that no other program holds the file open"
_FIXES: dict[int | None, str] = dict.fromkeys(
    (errno.EMFILE, errno.ENFILE, errno.ENOMEM, errno.EAGAIN),
    "Ask for fewer processes with --jobs, or raise the system's limits (ulimit)",
)

BriefFile = Annotated[
    Path | None, typer.Argument(metavar="BRIEF", help="A TOML or JSON file; `crankpress init` writes one.")
]
Force = Annotated[
    str | None, typer.Option("--force", metavar="FORCE", help='Nominal force with its unit: "1 MN".')
]
Stroke = Annotated[
    str | None, typer.Option("--stroke", metavar="MM", help='Stroke of the slide: 130, or "5 in".')
]
Rate = Annotated[str | None, typer.Option("--rate", metavar="N", help="Strokes a minute.")]
Underrun = Annotated[
    str | None,
    typer.Option(
        "--underrun",
        metavar="MM",
        help='Height above bottom dead centre where the full force begins, or "makers".',
    ),
]
PressType = Annotated[
    str | None, typer.Option("--type", metavar="TYPE", help="Type of press, such as closed or drawing.")
]
Out = Annotated[
    Path | None,
    typer.Option(
        "--out", metavar="FOLDER", help="Folder for the run's files; a new one under runs/ by default."
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON, and nothing else.")]
All = Annotated[
    bool, typer.Option("--all", help="Print the masses, every load check and the other details too.")
]
Seed = Annotated[
    int,
    typer.Option("--seed", metavar="N", min=0, max=LARGEST_SEED, help="The same seed gives the same answer."),
]
Jobs = Annotated[
    int | None, typer.Option("--jobs", metavar="N", help="Most processes to use; all cores by default.")
]
TimeLimit = Annotated[
    str | None,
    typer.Option("--time-limit", metavar="TIME", help='Stop searching after this long: seconds, or "5 min".'),
]
Prove = Annotated[bool, typer.Option("--prove", help="Go on until it is proven, even past a minute's work.")]
Quick = Annotated[bool, typer.Option("--quick", help="Stop at the first good design, with no proof.")]
Standards = Annotated[
    Path | None,
    typer.Option("--standards", metavar="FILE", help="The shop's steels, sizes, tables, prices and limits."),
]
Within = Annotated[
    str | None,
    typer.Option(
        "--within", metavar="SHARE", help="Take the simplest design within this share of the least mass: 2%."
    ),
]
Step = Annotated[bool, typer.Option("--step", help="Write drive.step too; needs the extra cad.")]
Note = Annotated[bool, typer.Option("--note", help="Write the calculation as note.docx too.")]
Lang = Annotated[
    str,
    typer.Option("--lang", metavar="CODE", help="Language of the report, drawings and note: en, uk or ru."),
]
NoReport = Annotated[bool, typer.Option("--no-report", help="Write the result, but draw no report.")]
Storage = Annotated[
    str | None,
    typer.Option("--storage", metavar="URL", help="Keep the Optuna study in a database or a journal file."),
]
Example = Annotated[
    str | None, typer.Option("--example", metavar="NAME", help="A built-in example, such as open-1mn.")
]


def print_json(data: Mapping[str, Any]) -> None:
    """In ASCII, which reads the same whatever the console's or the pipe's encoding."""
    sys.stdout.write(json_text(data, ascii_only=True))
    sys.stdout.flush()


def conclude(
    result: "BaseResult",
    as_json: bool,
    *,
    everything: bool = True,
    strict: bool = False,
    step: bool = False,
    note: bool = False,
    is_shown: bool = False,
) -> NoReturn:
    """Print a stored result and where its files are, and exit with its verdict's code.

    Of one that ``is_shown`` already, only the explanations are left to print.
    """
    from crankpress.studies.results import runs

    if as_json:
        print_json(result.to_dict())
    else:
        from crankpress.studies.reports.terminal.layout import show, show_explanations

        (show_explanations if is_shown else show)(result.to_dict(), everything)
    if folder := result.folder:
        page = folder / runs.REPORT
        line = f"Report: {page}" if page.exists() else f"Result: {folder / runs.RESULT}"
        if note:
            line += f"\nNote: {folder / runs.NOTE}"
        if step:
            line += f"\n{assembly_line(folder)}"
        print(line, file=sys.stderr if as_json else sys.stdout)
    raise typer.Exit(
        PASSED if result.feasible and not (strict and result.verdict == Verdict.PARTIAL) else FAILED
    )


def assembly_line(folder: Path) -> str:
    from crankpress.studies.results.runs import ASSEMBLY

    file = folder / ASSEMBLY
    return f"Assembly: {file}" if file.exists() else f"No {ASSEMBLY}: the result describes no main shaft."


def as_typed(path: Path) -> str:
    """A path for a command that the user is told to run. Double quotes work in every shell."""
    return f'"{path}"' if " " in str(path) else str(path)


@contextmanager
def exit_codes(as_json: bool = False) -> Iterator[None]:
    """Turn whatever ends a command early into a short message and an exit code, which is never 1."""
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            try:
                yield
            finally:
                sys.stdout.flush()
    except KeyboardInterrupt:
        print("\nStopped.", file=sys.stderr)
        raise typer.Exit(INTERRUPTED) from None
    except typer.Exit:
        raise
    except Exception as error:
        if _is_closed_pipe(error):
            # Python would otherwise complain of what it cannot flush as it ends.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise typer.Exit(READER_LEFT) from None
        refused = _as_refusal(error)
        if not refused and os.environ.get(_TRACEBACK):
            print(_without_passwords(traceback.format_exc()), file=sys.stderr)
        shown = refused or InputError([_fault(error)])
        for line in str(shown).splitlines():
            print(f"Error: {line}", file=sys.stderr)
        if as_json:
            print_json({"format": FORMAT, "errors": [vars(problem) for problem in shown.problems]})
        raise typer.Exit(BAD_INPUT if refused else FAULT) from None


def _is_closed_pipe(error: Exception) -> bool:
    """Windows may say EINVAL. It says the same of a bad name of a file, but then the error has that name."""
    if isinstance(error, BrokenPipeError):
        return True
    is_invalid = isinstance(error, OSError) and error.errno == errno.EINVAL and error.filename is None
    return is_invalid and sys.platform == "win32" and not sys.stdout.isatty()


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    with suppress(OSError):
        print(f"Warning: {message}", file=sys.stderr)


def _as_refusal(error: Exception) -> InputError | None:
    """None for an error that no input, file or storage accounts for."""
    if isinstance(error, InputError):
        return error
    if isinstance(error, OSError):
        fix = _FIXES.get(error.errno, _FILE_FIX)
        return refusal(error.strerror or str(error), fix, file=str(error.filename2 or error.filename or ""))
    # The error may well be that this cannot be imported.
    with suppress(Exception):
        from crankpress.studies.arguments import as_input_error

        return as_input_error(error)
    return None


def _fault(error: Exception) -> Problem:
    if isinstance(error, MemoryError):
        fix = "This is no verdict on the design. Close other programs, or ask for fewer processes with --jobs"
        return Problem("there is not enough memory", fix)
    what = _without_passwords(f"{type(error).__name__}: {error}").partition("\n")[0][:_LONGEST_FAULT]
    fix = f"This is no verdict on the design. To report it, run again with {_TRACEBACK}=1"
    return Problem(f"crankpress failed ({what})", fix)


def _without_passwords(text: str) -> str:
    return re.sub(r"[\w+.-]+://\S+", lambda url: redacted(url[0]), text)
