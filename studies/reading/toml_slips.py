"""TOML as people mistype it. Each slip gets a hint and is passed over, so that one run finds them all."""

import json
import re
import tomllib
from collections.abc import Iterator
from typing import Any

from crankpress.studies.reading import limits
from crankpress.studies.reading.problems import InputError, Problems, echo, refusal

STRING_OR_COMMENT = re.compile(r'''"""[^\0]*?(?:"""|\Z)|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?|#.*''')
ASSIGNMENT = re.compile(r"""\s*+(?P<key>"[^"]*"\s*|[^=:#"\[{]+)(?P<sign>[=:])(?P<value>.*)""")

_ERROR = re.compile(r"(?P<what>.*) \(at (?:line (?P<line>\d+), column \d+|end of document)\)")
_ODD_SPACE = re.compile(r"[^\S \t]|[\u200b\ufeff]")
_STRAIGHT_QUOTES = str.maketrans("“”„«»‘’", '"""""\'\'')
_FLAT_LIST = re.compile(r"\[[^\[\]]*+\]")
_LIST_ITEM = re.compile(r'(?<=[\[,=])(?P<space> *+)(?P<item>(?:[^\[\]{},="]|(?<=\d),(?=\d))++)(?=[\]},])')
# Not the comma of 8,000, which may part thousands.
_DECIMAL_COMMA = re.compile(r"(?<=\b0),(?=\d)|(?<=\d),(?=\d)(?!\d{3}\b)")
# Each slip costs one more parse, so only so much text is parsed in looking for the next.
_PARSING_BUDGET = 200_000
_MOST_SLIPS = 30


def parse_toml(text: str, problems: Problems) -> dict[str, Any]:
    """The values as they were probably meant, with each slip added to ``problems``."""
    lines = text.split("\n")
    for _ in range(min(_MOST_SLIPS, 2 + _PARSING_BUDGET // (len(text) + 1))):
        try:
            values = tomllib.loads("\n".join(lines) + "\n")
        except tomllib.TOMLDecodeError as error:
            _mend(lines, str(error), problems)
        else:
            _find_commas_in_lists(lines, problems)
            return values
    raise refusal("reading stopped after these slips", "Mend them and run again")


def _mend(lines: list[str], message: str, problems: Problems) -> None:
    error = _ERROR.fullmatch(message)
    if not error or not error["line"]:
        raise refusal("a bracket or a quote is still open at the end of the file", "Close it")
    what, number = error["what"], int(error["line"])
    line, place = lines[number - 1], f"line {number}"
    if _ODD_SPACE.search(line):
        lines[:] = [_ODD_SPACE.sub(" ", line) for line in lines]
        return
    assignment = ASSIGNMENT.fullmatch(line) if len(line) <= limits.VALUE_LENGTH else None
    key = assignment["key"].strip() if assignment else ""
    if what.startswith(("Cannot overwrite", "Cannot declare")):
        if not assignment:
            raise refusal(f"{echo(line.strip())} repeats a table or a key", "Join the two", place=place)
        problems.add("the key is given twice", "Keep one", key=key, place=place)
        lines[number - 1] = ""
        return
    if assignment and not _is_toml(line):
        for cause, guess in _guesses(key, assignment["sign"], assignment["value"]):
            if _is_toml(guess):
                problems.add(cause, f"Write {guess}", key=key, place=place)
                lines[number - 1] = guess
                return
    raise _not_toml(line, what, key, place)


def _not_toml(line: str, what: str, key: str, place: str) -> InputError:
    fix = 'Write key = value, with decimal points, and with names and units in quotes, as "1 MN"'
    if what.startswith("Unclosed") or (key and _is_toml(line)):
        fix = "Close the bracket that was opened on this line or above it"
    return refusal(f"{echo(line.strip())} is not TOML ({what})", fix, key=key, place=place)


def _guesses(key: str, sign: str, value: str) -> Iterator[tuple[str, str]]:
    """What may be wrong with ``key = value``, each with the line that would then be meant."""
    value = re.sub(r"(^|\s)#.*", "", value).strip()
    straight = value.translate(_STRAIGHT_QUOTES)
    key = key if re.fullmatch(r'[A-Za-z0-9_.-]+|".*"', key) else f'"{key}"'
    for cause, guess in (
        ("a key and its value are joined by =" if sign == ":" else "such a key needs quotes", value),
        ("typographic quotes do not count as quotes", straight),
        ("true and false are written in small letters", value.lower()),
        ("a backslash is special inside double quotes", value.replace("\\", "/")),
        ("a decimal comma is read only inside quotes", _DECIMAL_COMMA.sub(".", value)),
        ("the closing quote is missing", f'{value}"'),
        ("a name, or a number with a unit, a comma or a space, needs quotes", _quoted(straight)),
    ):
        yield cause, f"{key} = {guess}"


def _quoted(value: str) -> str:
    if value.startswith(("[", "{")):
        return _LIST_ITEM.sub(_quoted_item, value)
    return json.dumps(value, ensure_ascii=False) if value and value[0] not in "\"'" else value


def _quoted_item(match: re.Match[str]) -> str:
    item = match["item"].rstrip()
    return match[0] if _is_toml(f"x = {item}") else match[0].replace(item, f'"{item}"')


def _is_toml(line: str) -> bool:
    try:
        tomllib.loads(line)
    except tomllib.TOMLDecodeError:
        return False
    return True


def _find_commas_in_lists(lines: list[str], problems: Problems) -> None:
    """[2,5, 3] is sound TOML for three numbers, and was surely meant as two."""
    for number, line in enumerate(lines, 1):
        for items in _FLAT_LIST.findall(STRING_OR_COMMENT.sub('""', line)):
            if ", " in items and (pair := re.search(r"(?<![\d.])(\d++),(\d++)(?!\.)", items)):
                assignment = ASSIGNMENT.match(line)
                problems.add(
                    f"{echo(pair[0])} in a list may be one number or two",
                    "Write a decimal point for one, or a space after the comma for two",
                    key=assignment["key"].strip() if assignment else "",
                    place=f"line {number}",
                )
