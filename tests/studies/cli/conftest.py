import sys
from types import SimpleNamespace

import pytest

from crankpress.studies import cli


@pytest.fixture
def crankpress(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*words):
        monkeypatch.setattr(sys, "argv", ["crankpress", *map(str, words)])
        with pytest.raises(SystemExit) as stop:
            cli.main()
        out, err = capsys.readouterr()
        return SimpleNamespace(code=stop.value.code, out=out, err=err, words=" ".join(out.split()))

    return run
