"""Files that were dropped on the page. They lie in a hidden folder among the runs until the server ends."""

import re
import secrets
import shutil
from collections.abc import AsyncIterator
from contextlib import suppress
from pathlib import Path

from crankpress.studies.reading import limits
from crankpress.studies.reading.problems import refusal
from crankpress.studies.reading.text import tidy
from crankpress.studies.results import runs

UPLOAD = "upload:"
_LONGEST_NAME = 80
# By the key of the field that a file is dropped on.
_MOST_BYTES = {
    "brief": limits.BRIEF_BYTES,
    "standards": limits.BRIEF_BYTES,
    "table": limits.PRESSES.bytes,
    "load_graph": limits.RECORD.bytes,
}


def shown_name(name: str) -> str:
    return tidy(name[-_LONGEST_NAME:]) or "the file"


class Uploads:
    def __init__(self) -> None:
        self._folder = runs.DEFAULT_PARENT.absolute() / f".uploads-{secrets.token_hex(4)}"
        self._paths: dict[str, Path] = {}
        self._names: dict[Path, str] = {}

    async def keep(self, field: str, name: str, content: AsyncIterator[bytes]) -> str:
        """Returns what stands for the file in a form.

        Of too large a file one byte more than the limit is kept, so that its reader refuses it.
        """
        room, path = (
            _MOST_BYTES.get(field.partition(".")[2], limits.CATALOGUE.bytes) + 1,
            self._new_path(name),
        )
        with path.open("wb") as file:
            async for piece in content:
                room -= file.write(piece[:room])
        return self._ticket(path, name)

    def again(self, kept: Path, name: str) -> str:
        """A file that a run has kept, as if it were dropped once more."""
        return self._ticket(shutil.copyfile(kept, self._new_path(kept.name)), name)

    def _new_path(self, name: str) -> Path:
        """Of the user's name, only a plain suffix reaches the disk."""
        suffix = re.search(r"\.[A-Za-z0-9]{1,8}$", name)
        self._folder.mkdir(parents=True, exist_ok=True)
        return self._folder / (secrets.token_hex(8) + (suffix[0] if suffix else ""))

    def _ticket(self, path: Path, name: str) -> str:
        self._paths[UPLOAD + path.stem], self._names[path] = path, shown_name(name)
        return UPLOAD + path.stem

    def path(self, value: str) -> Path:
        if value not in self._paths:
            raise refusal("the file is no longer here", "Drop it on its field again")
        return self._paths[value]

    def by_name(self, text: str) -> str:
        """A message with each of these files called as the user called it."""
        for path, name in list(self._names.items()):
            text = text.replace(str(path), path.name).replace(path.name, name)
        return text

    def close(self) -> None:
        with suppress(FileNotFoundError):
            shutil.rmtree(self._folder)
