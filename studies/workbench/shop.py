"""A shop's standards in a form. A run keeps their text, so they need not be dropped again."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from crankpress.studies.brief.standards import Standards, read_standards
from crankpress.studies.reading import limits
from crankpress.studies.reading.documents import parse_document
from crankpress.studies.reading.problems import InputError
from crankpress.studies.reading.text import decode, read_bytes
from crankpress.studies.results.schema import present

FIELD, CALLED = "file.standards", "called.file.standards"
# What the reader calls standards that came as tables, with no file.
NAMELESS = "the standards"


@dataclass(frozen=True)
class Shop:
    """A file of standards. Those that were ``read`` carry the name that the user knows it by."""

    text: str
    tables: Mapping[str, Any]
    read: Standards


@lru_cache(maxsize=4)
def dropped_shop(path: Path, name: str) -> Shop:
    """Raises ``InputError``, which names the file's lines."""
    read_standards(path)
    return kept_shop(decode(read_bytes(path, limits.BRIEF_BYTES)), name)


@lru_cache(maxsize=4)
def kept_shop(text: str, name: str) -> Shop:
    """Raises ``InputError``."""
    try:
        document = parse_document(text)
        if document.slips:
            raise InputError(document.slips)
        read = present(read_standards(document.values))
    except InputError as error:
        raise InputError(replace(each, file=name) for each in error.problems) from None
    return Shop(text, document.values, replace(read, name=name))
