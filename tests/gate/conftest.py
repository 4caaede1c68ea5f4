import shutil
from pathlib import Path
from textwrap import dedent

import pytest

GALLERY = Path(__file__).with_name("gallery")


@pytest.fixture(autouse=True)
def no_probes_for_set_order(request, monkeypatch):
    """They cost a second a gate, so only the tests that are about them keep them."""
    if "set_order" not in request.node.name:
        monkeypatch.setattr("highway_verify.gate.set_order.HASH_SEEDS", ())


@pytest.fixture
def project(tmp_path):
    """A user's folder that holds the gallery, and a function that adds a file to it."""
    for path in GALLERY.glob("*.py"):
        shutil.copy(path, tmp_path)

    def write(name, text):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(dedent(text))

    return write


@pytest.fixture
def gate(cli, project, tmp_path):
    """Run a small gate on a line in that folder. Later options override earlier ones."""

    def run(function, *options):
        family = ["--topology", "line", "--bound", "4*(1 - ln(r))"]
        small = ["--items", 2, "--customers", 2, "--cases", 10, "--small-only"]
        return cli("gate", function, *family, *small, *options, cwd=tmp_path)

    return run


@pytest.fixture
def run(project, tmp_path):
    """The same gate without the command line, whose start-up takes longer than most gates."""
    from highway_verify.gate.run import run_gate
    from highway_verify.gate.settings import Gate

    def run(function, **options):
        small = {"items": 2, "customers": 2, "cases": 10, "small_only": True, "folder": tmp_path}
        return run_gate(
            Gate(function, **{"topology": "line", "bound": "4*(1-ln(r))", **small, **options})
        )

    return run
