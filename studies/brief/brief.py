"""The brief: a press and what is fixed of its design, read from any source and written back."""

import copy
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from pathlib import Path
from typing import Any, TypeAlias

from crankpress.model.basics import settings
from crankpress.model.press.press import Press
from crankpress.model.press.spec import PressSpec
from crankpress.optimizer.space.allowed import Narrowing
from crankpress.studies.brief import keys, operations
from crankpress.studies.brief.attachments import ATTACHMENTS
from crankpress.studies.brief.narrowing import write_allowed
from crankpress.studies.brief.operations import Operations
from crankpress.studies.brief.reader import Reader
from crankpress.studies.brief.taken import Taken
from crankpress.studies.brief.toml_text import toml_text
from crankpress.studies.reading.documents import Document, read_document
from crankpress.studies.reading.problems import echo, refusal


@dataclass(frozen=True)
class Brief:
    """What was asked for. ``sweep`` is that table as typed; ``path`` is the file that was read, if any.

    ``spec`` holds what was proposed for the ``operations`` too.
    """

    spec: PressSpec
    design: Narrowing = field(default_factory=dict)
    sweep: Mapping[str, Any] = field(default_factory=dict)
    taken: Taken = field(default_factory=Taken, compare=False)
    operations: Operations = field(default_factory=Operations)
    path: Path | None = field(default=None, compare=False)

    @cached_property
    def press(self) -> Press:
        """The press with every default filled in."""
        return Press(self.spec)

    def to_dict(self) -> dict[str, Any]:
        """The brief's tables in one spelling, fit for JSON, with no defaults and no reference to a file."""
        tables: dict[str, Any] = {"press": {}, operations.TABLE: self.operations.written()}
        tables |= {table: {} for table in keys.TABLES}
        values, defaults = vars(self.spec), {**keys.PRESS_DEFAULTS, **self.operations.proposed}
        tables["press"] = {
            key: press_value(key, values[key]) for key in keys.PRESS if values[key] != defaults[key]
        }
        for key in filter(self.design.__contains__, keys.DESIGN):
            tables["design"][key] = write_allowed(keys.DESIGN[key], self.design[key])
        for key, value in sorted(self.spec.settings.items()):
            tables[settings.definitions()[key].section][key] = keys.SETTINGS[key].write(value)
        tables["prices"] = {key: keys.PRICE.write(price) for key, price in sorted(self.spec.prices.items())}
        tables["sweep"] = copy.deepcopy(dict(self.sweep)) if self.sweep else {}
        return {table: content for table, content in tables.items() if content or table == "press"}

    def to_toml(self) -> str:
        """The text of a file that reads back as this brief."""
        return toml_text(self.to_dict())

    def __getstate__(self) -> dict[str, Any]:
        # The press is quickly made again, and remembers which settings one run has read.
        return {part.name: getattr(self, part.name) for part in fields(self)}


BriefSource: TypeAlias = Brief | Mapping[str, Any] | str | os.PathLike[str]


def read_brief(source: BriefSource, *, folder: Path | None = None) -> Brief:
    """A brief from a TOML or JSON file, or from its tables as a nested mapping. Raises ``InputError``.

    Paths in a file are taken from the file's folder; those in a mapping from ``folder``, or the current one.
    """
    if isinstance(source, Brief):
        return source
    if isinstance(source, Mapping):
        return Brief(*Reader(Document(source), folder or Path()).read())
    if not isinstance(source, str | os.PathLike):
        raise refusal(f"{echo(source)} is not a brief", "Give a file's path, or a mapping with a press table")
    path = Path(source)
    return Brief(*Reader(read_document(path), path.parent).read(), path)


def press_value(key: str, value: Any) -> Any:
    if key in ATTACHMENTS:
        return ATTACHMENTS[key].write(value)
    if isinstance(value, tuple):
        return write_allowed(keys.PRESS[key], value)
    return keys.PRESS[key].write(value)
