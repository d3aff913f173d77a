"""Where the tables are kept. It counts their bytes, and lets those go that were used longest ago."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")

# What an array or an entry of a container takes besides its numbers.
_OVERHEAD_BYTES = 110


class TableCache:
    """Tables grow after they are made, and hold one another. So they are counted when room is wanted."""

    def __init__(self) -> None:
        self._tables: OrderedDict[Hashable, Any] = OrderedDict()

    def __len__(self) -> int:
        return len(self._tables)

    def get(self, key: Hashable, build: Callable[[], T]) -> T:
        if key not in self._tables:
            self._tables[key] = build()
        self._tables.move_to_end(key)
        return self._tables[key]

    def clear(self) -> None:
        """For a space that is done with. Its tables refer back to it, so they would last as garbage."""
        self._tables.clear()

    def trim(self, most_bytes: int) -> int:
        """Keep the latest tables that fit, each with all that it holds. Gives the bytes that are kept.

        A table that another holds stays with it: to drop it would free nothing, and it would be built twice.
        """
        seen: set[int] = set()
        kept_bytes = 0
        for table in reversed(self._tables.values()):
            found = _reached(table, seen)
            if kept_bytes + sum(found.values()) > most_bytes:
                break
            seen.update(found)
            kept_bytes += sum(found.values())
        for key in [key for key, table in self._tables.items() if id(table) not in seen]:
            del self._tables[key]
        return kept_bytes


def _reached(table: Any, seen: set[int]) -> dict[int, int]:
    """The bytes of each object that a table holds and that is not ``seen`` yet, by its id."""
    found: dict[int, int] = {}
    waiting = [table]
    while waiting:
        each = waiting.pop()
        if id(each) in seen or id(each) in found or isinstance(each, float | int | str | TableCache):
            continue
        found[id(each)] = _OVERHEAD_BYTES
        if isinstance(each, np.ndarray):
            if each.base is None:
                found[id(each)] += each.nbytes
            else:
                waiting.append(each.base)
        elif isinstance(each, dict):
            found[id(each)] += _OVERHEAD_BYTES * len(each)
            waiting += each.values()
        elif isinstance(each, list | tuple):
            waiting += each
        elif type(each).__module__.startswith("crankpress.") and hasattr(each, "__dict__"):
            waiting += vars(each).values()
    return found
