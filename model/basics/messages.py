"""What the model has to say, as an id and its values. The English is in ``tables/messages.csv``."""

from dataclasses import dataclass
from functools import cache
from string import Formatter
from typing import Any

from crankpress.model.basics import table


@dataclass(init=False)
class Message:
    """One remark, such as ``Message("fillets.rolled", radius_mm=12)``. ``str`` gives it in English.

    Attributes:
        id: Its row in ``tables/messages.csv``.
        args: The values that the text names: numbers, names, lists of names, or other messages.
    """

    id: str
    args: dict[str, Any]

    def __init__(self, id: str, /, **args: Any) -> None:
        self.id, self.args = id, args

    def __str__(self) -> str:
        return _Wording().vformat(english()[self.id], (), self.args)


class _Wording(Formatter):
    """Python's formats, and ``{name:words}`` for a name without its underscores.

    A list takes commas, or as ``{steps:clauses}`` semicolons.
    """

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec == "clauses":
            return "; ".join(map(str, value))
        if isinstance(value, list | tuple):
            return ", ".join(self.format_field(each, format_spec) for each in value)
        return value.replace("_", " ") if format_spec == "words" else format(value, format_spec)


@cache
def english() -> dict[str, str]:
    """Each text by its id."""
    return {row["id"]: row["text"] for row in table.rows("messages")}
