"""A brief's tables as TOML, laid out as a person would type them."""

import json
import re
from collections.abc import Mapping
from typing import Any


def toml_text(tables: Mapping[str, Any]) -> str:
    """A list stands for several tables of one name. An empty [press] is left out."""
    headed = []
    for table, content in tables.items():
        if isinstance(content, list):
            headed += [(f"[[{table}]]", each) for each in content]
        elif content or table != "press":
            headed.append((f"[{table}]", content))
    return "\n".join(
        f"{heading}\n" + "".join(f"{assignment(key, value)}\n" for key, value in content.items())
        for heading, content in headed
    )


def assignment(key: str, value: Any) -> str:
    """``key = value``; a list of rows takes a line for each."""
    key = key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _inline(key)
    if isinstance(value, list) and any(isinstance(row, list | dict) for row in value):
        return f"{key} = [\n" + "".join(f"  {_inline(row)},\n" for row in value) + "]"
    return f"{key} = {_inline(value)}"


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(assignment(key, item) for key, item in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    # JSON's strings, numbers and flags are TOML's too.
    return json.dumps(value, ensure_ascii=False)
