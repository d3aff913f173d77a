"""TOML and JSON files to nested mappings, with each key's line and a hint for each slip of syntax."""

import json
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from crankpress.studies.reading import limits
from crankpress.studies.reading.problems import InputError, Problem, Problems, echo, refusal
from crankpress.studies.reading.text import decode, read_bytes
from crankpress.studies.reading.toml_slips import ASSIGNMENT, STRING_OR_COMMENT, parse_toml

_HEADER = re.compile(r"\s*+\[\[?\s*+([^\W\d][\w. -]*|\"[^\"]*\")\]")
_LONG_DOTTED_KEY = re.compile(rf"\.(?:[\w \t-]*+\.){{{limits.NESTING}}}")


_NESTED = (list, tuple, Mapping)


@dataclass(frozen=True)
class Document:
    """Nested values, the place of each key by its path, and the slips that were passed over to read them."""

    values: Mapping[str, Any]
    file: str = ""
    places: Mapping[tuple[str, ...], str] = field(default_factory=dict)
    slips: tuple[Problem, ...] = ()

    def place(self, *path: str) -> str:
        """Where a key stands, or else the nearest table round it."""
        while path and path not in self.places:
            path = path[:-1]
        return self.places.get(path, "")


def read_document(path: Path) -> Document:
    """A TOML or a JSON file, told apart by content. Raises ``InputError``."""
    content = read_bytes(path, limits.BRIEF_BYTES)
    if content.startswith(b"PK\x03\x04") or path.suffix.lower() in (".csv", ".tsv", ".xls"):
        fix = "Give a TOML file, such as `crankpress init` writes; tables go to `crankpress sweep`"
        raise refusal("this is a table or an office document, not a brief", fix, file=str(path))
    return parse_document(decode(content, str(path)), str(path))


def parse_document(text: str, file: str = "") -> Document:
    problems = Problems(file)
    with problems.at():
        _refuse_oversized(text)
        try:
            return _json(text, file) if text.lstrip().startswith("{") else _toml(text, problems)
        except InputError:
            raise
        except RecursionError:
            raise _too_deep() from None
        except ValueError:  # Python refuses to convert a very long run of digits.
            raise refusal(f"a number is longer than the limit of {limits.VALUE_LENGTH} characters") from None
    raise InputError(problems.found)


def check_size(values: object, unlimited: str | None = None) -> None:
    """Refuse nested values that are too deep or too many. Raises ``InputError``."""
    count = 0
    waiting = [(values, "", 0)]
    while waiting:
        value, key, depth = waiting.pop()
        # A record that a script gives is thinned, and has a table's limits.
        if not isinstance(value, _NESTED) or key == unlimited:
            continue
        count += len(value)
        if depth >= limits.NESTING:
            raise _too_deep()
        if len(value) > limits.LIST_LENGTH:
            raise refusal(
                f"{len(value)} values are more than a list's limit of {limits.LIST_LENGTH}", key=key
            )
        if count > limits.BRIEF_VALUES:
            raise _too_many()
        named = value.items() if isinstance(value, Mapping) else ((key, item) for item in value)
        waiting += [(item, str(name)[:60], depth + 1) for name, item in named if isinstance(item, _NESTED)]


def _too_deep() -> InputError:
    return refusal(f"tables and lists are nested deeper than the limit of {limits.NESTING}")


def _too_many() -> InputError:
    return refusal(f"there are more values or lines than the limit of {limits.BRIEF_VALUES}")


def _refuse_oversized(text: str) -> None:
    if max(map(text.count, ",\n[{=")) > limits.BRIEF_VALUES:
        raise _too_many()
    if _LONG_DOTTED_KEY.search(STRING_OR_COMMENT.sub("", text)):
        raise _too_deep()


def _json(text: str, file: str) -> Document:
    slips = []

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for key, value in pairs:
            if key in values:
                slips.append(Problem("the key is given twice", "Keep one", echo(key).strip('"'), file))
            values[key] = value
        return values

    try:
        values = json.loads(text, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        fix = 'Put names and values with units in quotes, as "1 MN", and write decimals with a point'
        raise refusal(f"this is not JSON: {error.msg}", fix, place=f"line {error.lineno}") from None
    check_size(values)
    return Document(values, file, _json_places(text), tuple(slips))


def _json_places(text: str) -> dict[tuple[str, ...], str]:
    places: dict[tuple[str, ...], str] = {}
    path = [""]
    for number, line in enumerate(text.split("\n"), 1):
        for token in re.finditer(r'"((?:[^"\\]|\\.)*+)"(\s*:)?|[{}]', line):
            if token[0] == "{":
                path.append("")
            elif token[0] == "}":
                path.pop()
            elif token[2]:
                path[-1] = token[1]
                places.setdefault(tuple(path[1:]), f"line {number}")
    return places


def _toml(text: str, problems: Problems) -> Document:
    values = parse_toml(text, problems)
    check_size(values)
    return Document(values, problems.file, _toml_places(text.split("\n")), tuple(problems.found))


def _toml_places(lines: list[str]) -> dict[tuple[str, ...], str]:
    places: dict[tuple[str, ...], str] = {}
    table: tuple[str, ...] = ()
    repeats: Counter[tuple[str, ...]] = Counter()
    for number, line in enumerate(lines, 1):
        if header := _HEADER.match(line):
            table = _key_path(header[1])
            places.setdefault(table, f"line {number}")
            # The tables of a [[list]] are told apart by their numbers, from 1.
            if line.lstrip().startswith("[["):
                repeats[table] += 1
                table = (*table, str(repeats[table]))
                places[table] = f"line {number}"
        elif assignment := ASSIGNMENT.match(line):
            path = table + _key_path(assignment["key"])
            for end in range(len(table) + 1, len(path) + 1):
                places.setdefault(path[:end], f"line {number}")
    return places


def _key_path(key: str) -> tuple[str, ...]:
    return tuple(part.strip().strip("\"'") for part in key.split("."))
