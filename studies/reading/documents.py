"""TOML and JSON files to nested mappings, with each key's line and a hint for each slip of syntax."""

import json
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from crankpress.studies.reading import limits
from crankpress.studies.reading.problems import InputError, Problem, Problems, echo, refusal
from crankpress.studies.reading.text import decode, read_bytes

_STRING_OR_COMMENT = re.compile(r'''"""[^\0]*?(?:"""|\Z)|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?|#.*''')
_HEADER = re.compile(r"\s*\[\[?\s*([^\W\d][\w. -]*|\"[^\"]*\")\]")
_ASSIGNMENT = re.compile(r"""\s*(?P<key>"[^"]*"|[^=:#"\[{]+)(?P<sign>[=:])(?P<value>.*)""")
_LONG_DOTTED_KEY = re.compile(rf"\.(?:[\w \t-]*+\.){{{limits.NESTING}}}")
_ERROR = re.compile(r"(?P<what>.*) \(at (?:line (?P<line>\d+), column \d+|end of document)\)")
_ODD_SPACE = re.compile(r"[^\S \t]|[\u200b\ufeff]")
_CURLY_QUOTES = str.maketrans("“”„«»‘’", '"""""\'\'')
_FLAT_LIST = re.compile(r"\[[^\[\]]*\]")
# Each slip costs one more parse, so only so much text is parsed in looking for the next.
_PARSING_BUDGET = 200_000
_MOST_SLIPS = 30


@dataclass(frozen=True)
class Document:
    """Nested values, the place of each key by its path, and the slips that were passed over to read them."""

    values: Mapping[str, Any]
    file: str = ""
    places: Mapping[tuple[str, ...], str] = field(default_factory=dict)
    slips: tuple[Problem, ...] = ()

    def place(self, *path: str) -> str:
        """Where a key stands, or else the nearest table round it."""
        return next(
            (self.places[path[:end]] for end in range(len(path), -1, -1) if path[:end] in self.places), ""
        )


def read_document(path: Path) -> Document:
    """A TOML or a JSON file, told apart by content. Raises ``InputError``."""
    content = read_bytes(path, limits.BRIEF_BYTES)
    if content.startswith(b"PK\x03\x04") or path.suffix.lower() in (".csv", ".tsv", ".xls"):
        fix = "Give a TOML file, such as `crankpress init` writes; a table of presses goes to `crankpress sweep`"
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


def check_size(values: object) -> None:
    """Refuse nested values that are too deep or too many. Raises ``InputError``."""
    count = 0
    waiting = [(values, "", 0)]
    while waiting:
        value, key, depth = waiting.pop()
        if not isinstance(value, Mapping | list | tuple):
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
        waiting += [(item, str(name)[:60], depth + 1) for name, item in named]


def _too_deep() -> InputError:
    return refusal(f"tables and lists are nested deeper than the limit of {limits.NESTING}")


def _too_many() -> InputError:
    return refusal(f"there are more values or lines than the limit of {limits.BRIEF_VALUES}")


def _refuse_oversized(text: str) -> None:
    if max(map(text.count, ",\n[{=")) > limits.BRIEF_VALUES:
        raise _too_many()
    if _LONG_DOTTED_KEY.search(_STRING_OR_COMMENT.sub("", text)):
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
    """Mend each slip in turn and parse again, so that one run finds them all and the values' faults too."""
    lines = text.split("\n")
    for _ in range(min(_MOST_SLIPS, 2 + _PARSING_BUDGET // (len(text) + 1))):
        try:
            values = tomllib.loads("\n".join(lines))
        except tomllib.TOMLDecodeError as error:
            _mend(lines, str(error), problems)
            continue
        check_size(values)
        _find_commas_in_lists(lines, problems)
        return Document(values, problems.file, _toml_places(lines), tuple(problems.found))
    raise refusal("reading stopped after these slips", "Mend them and run again")


def _mend(lines: list[str], message: str, problems: Problems) -> None:
    error = _ERROR.fullmatch(message)
    what = error["what"] if error else message
    number = int(error["line"]) if error and error["line"] else len(lines)
    line, place = lines[number - 1], f"line {number}"
    if _ODD_SPACE.search(line):
        lines[:] = [_ODD_SPACE.sub(" ", line) for line in lines]
        return
    assignment = _ASSIGNMENT.fullmatch(line) if len(line) <= limits.VALUE_LENGTH else None
    key = assignment["key"].strip() if assignment else ""
    if what.startswith(("Cannot overwrite", "Cannot declare")):
        if not assignment:
            raise refusal(f"the table {line.strip()[:60]} is given twice", "Join the two", place=place)
        problems.add("the key is given twice", "Keep one", key=key, place=place)
        lines[number - 1] = ""
    elif assignment and (mended := _mended_assignment(key, assignment["sign"], assignment["value"])):
        cause, lines[number - 1] = mended
        problems.add(cause, f"Write {lines[number - 1]}", key=key, place=place)
    else:
        fix = (
            "Close the bracket or quote that was opened on this line or above it"
            if "Unclosed" in what or "Unterminated" in what or (error and not error["line"])
            else 'Write key = value, with decimal points, and with names and units in quotes, as "1 MN"'
        )
        raise refusal(f"{echo(line.strip())} is not TOML ({what})", fix, key=key, place=place)


def _mended_assignment(key: str, sign: str, value: str) -> tuple[str, str] | None:
    """What is wrong with ``key = value``, and the line as it was probably meant."""
    value = re.sub(r"(^|\s+)#[^\"']*$", "", value).strip()
    quoted_key = key if re.fullmatch(r'[A-Za-z0-9_.-]+|".*"', key) else f'"{key}"'
    if _is_toml(f"{key} {sign} {value}"):
        return None
    straight = value.translate(_CURLY_QUOTES)
    guesses = (
        (
            "a key and its value are joined by =" if sign == ":" else "a key with such letters needs quotes",
            value,
        ),
        ("typographic quotes do not count as quotes", straight),
        ("true and false are written in small letters", value.lower()),
        ("a backslash is special inside double quotes", value.replace("\\", "/")),
        (
            "a decimal comma is read only inside quotes",
            re.sub(r"(?<=\d),(?=\d)", ".", value)
            if not re.search(r",\d{3}\b", value) or value.startswith("0")
            else value,
        ),
        ("the closing quote is missing", f'{value}"'),
        ("a name, or a number with a unit or spaces, needs quotes", _quoted(straight)),
    )
    lines = ((cause, f"{quoted_key} = {guess}") for cause, guess in guesses)
    return next(((cause, line) for cause, line in lines if _is_toml(line)), None)


def _quoted(value: str) -> str:
    if not value.startswith(("[", "{")):
        return json.dumps(value, ensure_ascii=False) if value and value[0] not in "\"'" else value
    item = re.compile(r'(?<=[\[,=]) *((?:[^\[\]{},="]|(?<=\d),(?=\d))+?) *(?=[\]}]|,(?!\d))')
    return item.sub(
        lambda match: (
            match[0] if _is_toml(f"x = {match[1]}") else match[0].replace(match[1], f'"{match[1]}"')
        ),
        value,
    )


def _is_toml(line: str) -> bool:
    try:
        tomllib.loads(line)
    except tomllib.TOMLDecodeError:
        return False
    return True


def _find_commas_in_lists(lines: list[str], problems: Problems) -> None:
    """[2,5, 3] is sound TOML for three numbers, and was surely meant as two."""
    for number, line in enumerate(lines, 1):
        for items in _FLAT_LIST.findall(_STRING_OR_COMMENT.sub('""', line)):
            if ", " in items and (pair := re.search(r"(?<![\d.])(\d+),(\d+)(?![\d.])", items)):
                assignment = _ASSIGNMENT.match(line)
                problems.add(
                    f"{pair[0]} in a list may be one number or two",
                    f"Write {pair[1]}.{pair[2]} for one, or put a space after the comma for two",
                    key=assignment["key"].strip() if assignment else "",
                    place=f"line {number}",
                )


def _toml_places(lines: list[str]) -> dict[tuple[str, ...], str]:
    places: dict[tuple[str, ...], str] = {}
    table: tuple[str, ...] = ()
    for number, line in enumerate(lines, 1):
        if header := _HEADER.match(line):
            table = _key_path(header[1])
            places.setdefault(table, f"line {number}")
        elif assignment := _ASSIGNMENT.match(line):
            path = table + _key_path(assignment["key"])
            for end in range(len(table) + 1, len(path) + 1):
                places.setdefault(path[:end], f"line {number}")
    return places


def _key_path(key: str) -> tuple[str, ...]:
    return tuple(part.strip().strip("\"'") for part in key.split("."))
