import json
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from highway_verify.cli.main import main


@pytest.fixture
def solve(monkeypatch, capsys):
    """Run `solve` in this process, from the examples folder. `text` has its lines joined."""
    monkeypatch.chdir(Path(__file__).parents[2] / "examples")
    monkeypatch.setenv("COLUMNS", "80")

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["highway-verify", "solve", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        data = json.loads(out) if "--json" in arguments and out else None
        text = " ".join(out.split())
        return SimpleNamespace(code=stop.value.code, out=out, text=text, err=err, json=data)

    return run
