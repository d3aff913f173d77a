"""A write that fails half way leaves the old file, and names it."""

import errno
import io
from pathlib import Path

import pytest

from crankpress.studies import check, init, report


def fill_the_disk_at(monkeypatch, name):
    """The file of that name, or its draft, takes half of what is written to it."""
    opened = Path.open

    class Full(io.FileIO):
        def write(self, content):
            super().write(bytes(content)[: len(content) // 2])
            raise OSError(errno.ENOSPC, "No space left on device")

    def open_full(path, mode="r", *others, **options):
        if name not in path.name or mode[0] not in "wx":
            return opened(path, mode, *others, **options)
        return Full(path, "w") if "b" in mode else io.TextIOWrapper(Full(path, "w"), "utf-8")

    monkeypatch.setattr(Path, "open", open_full)


@pytest.mark.environment
def test_page_and_chart_stay_as_they_were(tmp_path, monkeypatch):
    run = check(init(tmp_path / "press.toml", example="existing-press"), out=tmp_path / "run").folder
    for name in ("charts/force_by_angle.svg", "report.html"):
        old = (run / name).read_bytes()
        with monkeypatch.context() as patch:
            fill_the_disk_at(patch, Path(name).name)
            with pytest.raises(OSError, match="No space") as failed:
                report(run)
        assert Path(failed.value.filename) == run / name
        assert (run / name).read_bytes() == old
    assert not list(run.rglob("*.part"))


def test_no_half_of_a_new_brief_is_left(tmp_path, monkeypatch):
    fill_the_disk_at(monkeypatch, "press.toml")
    with pytest.raises(OSError, match=r"press\.toml"):
        init(tmp_path / "press.toml")
    assert not list(tmp_path.iterdir())
