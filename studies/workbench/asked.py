"""What the page asked of a run, beyond its brief. It is kept in the folder, to outlast the server."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from crankpress.studies.brief.taken import Taken
from crankpress.studies.results.schema import FORMAT, json_text
from crankpress.studies.results.writing import write_text

ASKED = "workbench.json"


@dataclass(frozen=True)
class Asked:
    """A command with its options as they were typed.

    Attributes:
        taken: What the dropped files gave, for the report to tell.
        start: For "Size the rest", the design that was on the screen, if it was whole.
        table_name: What the user calls a sweep's table.
        pins: The pinned variables of a design that was kept; None for any other run.
        narrowing: The lists and ranges within which that design had been searched, as typed.
        standards_name: What the user calls the standards, whose text is in the folder; empty if it has none.
        own_brief: The tables of one press as they were typed, before the standards filled their gaps.
    """

    command: str
    options: dict[str, Any] = field(default_factory=dict)
    taken: Taken = field(default_factory=Taken)
    start: dict[str, Any] | None = None
    table_name: str = ""
    pins: list[str] | None = None
    narrowing: dict[str, str] = field(default_factory=dict)
    standards_name: str = ""
    own_brief: dict[str, Any] | None = None

    @classmethod
    def read(cls, folder: Path) -> "Asked | None":
        """None for a run of the command line. Earlier releases stored only the command and its options."""
        with suppress(OSError, ValueError, TypeError, KeyError, AttributeError):
            stored = json.loads((folder / ASKED).read_bytes())
            return cls(
                str(stored["command"]),
                dict(stored["options"]),
                Taken.from_dict(stored),
                stored.get("start"),
                str(stored.get("table_name", "")),
                stored.get("pins"),
                dict(stored.get("narrowing", {})),
                str(stored.get("standards_name", "")),
                stored.get("own_brief"),
            )
        return None

    def write(self, folder: Path) -> None:
        write_text(folder / ASKED, json_text({"format": FORMAT, **asdict(self), **self.taken.to_dict()}))
