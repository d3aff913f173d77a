"""A result laid out for a terminal, as plain text and for a notebook."""

import io
from collections.abc import Iterable, Mapping
from typing import Any

from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from crankpress.studies.reports.terminal import front
from crankpress.studies.reports.terminal.design import (
    TextBlock,
    closing,
    details,
    explanations,
    late_edge,
    opening,
)
from crankpress.studies.reports.terminal.encoding import printable
from crankpress.studies.results.upgrade import upgraded, upgraded_front

_WIDTH = 100
_PRE = '<pre style="line-height:1.3;overflow-x:auto">{code}</pre>'


class Terminal(Console):
    def on_broken_pipe(self) -> None:
        """Rich would exit with 1, which means that a check fails."""
        raise BrokenPipeError


def show(data: Mapping[str, Any], everything: bool) -> None:
    """Print a result, with its verdict last, where the eye comes to rest."""
    _show(_sections(data, everything))


def show_explanations(stored: Mapping[str, Any], everything: bool) -> None:
    """Print what has been added to a result since ``show`` printed its answer."""
    data = upgraded(stored)
    sections = [late_edge(data), *(explanations(data) if everything else [])]
    if data["search"] and data["search"]["out_of_time"]:
        sections.append(TextBlock("", "w", [["The time limit cut the explanations short."]]))
    if any(each.rows for each in sections):
        _show(sections)


def _show(sections: list[TextBlock]) -> None:
    console = Terminal()
    if console.is_terminal:
        console.width = min(console.width, _WIDTH)
        _print(console, sections, console.encoding)
    else:
        print(_text(sections, console.encoding))
    print(flush=True)


def as_text(data: Mapping[str, Any], encoding: str = "utf-8", everything: bool = True) -> str:
    return _text(_sections(data, everything), encoding)


def _text(sections: list[TextBlock], encoding: str) -> str:
    lines = _recorded(sections, encoding).export_text().splitlines()
    return "\n".join(line.rstrip() for line in lines)


def as_html(stored: Mapping[str, Any]) -> str:
    """The verdict and the main figures, with the rest folded away."""
    data = upgraded(stored)
    summary, rest = (
        _recorded(sections, "utf-8").export_html(inline_styles=True, code_format=_PRE)
        for sections in ([opening(data), closing(data), _mark(data)], details(data, everything=True))
    )
    return f"{summary}<details><summary>Dimensions, masses and checks</summary>{rest}</details>"


def _sections(stored: Mapping[str, Any], everything: bool) -> list[TextBlock]:
    if "front" in stored:
        points = upgraded_front(stored)
        return [opening(points), *front.sections(points), _mark(points)]
    data = upgraded(stored)
    return [opening(data), *details(data, everything), closing(data), _mark(data)]


def _mark(data: Mapping[str, Any]) -> TextBlock:
    return TextBlock("OUT OF DATE", "w", [[data["outdated"]]] if "outdated" in data else [], "red")


def _recorded(sections: Iterable[TextBlock], encoding: str) -> Console:
    console = Console(file=io.StringIO(), record=True, width=_WIDTH, force_jupyter=False)
    _print(console, sections, encoding)
    return console


def _print(console: Console, sections: Iterable[TextBlock], encoding: str) -> None:
    def text(words: str, style: str = "") -> Text:
        # As Text, a name such as "[b]" is not markup; and it cannot send the terminal an escape code.
        spaced = "".join(letter if letter.isprintable() else " " for letter in words)
        return Text(printable(spaced, encoding), style)

    for index, section in enumerate(each for each in sections if each.rows):
        if index and section.heading:
            console.print()
        if section.heading:
            console.print(text(section.heading, f"bold {section.colour}"))
        grid = Table.grid(padding=(0, 2))
        for letter in section.columns:
            grid.add_column(
                justify="right" if letter == "r" else "left", no_wrap=letter != "w", overflow="fold"
            )
        for number, row in enumerate(section.rows):
            grid.add_row(*map(text, row), style=section.row_colours.get(number))
        console.print(Padding.indent(grid, 2))
