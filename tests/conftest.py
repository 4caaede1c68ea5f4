import json
import os
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.configuration import set_hypothesis_home_dir

_hypothesis_home = tempfile.TemporaryDirectory()
set_hypothesis_home_dir(_hypothesis_home.name)
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
# A shell's background job ignores Ctrl-C, and so would every program that a test interrupts.
signal.signal(signal.SIGINT, signal.default_int_handler)


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture(scope="session")
def cli():
    """Run the real program, which must never end in a traceback."""

    def run(*arguments, cwd=None, stdin=None, env=None):
        done = subprocess.run(
            [sys.executable, "-P", "-m", "highway_verify", *map(str, arguments)],
            capture_output=True,
            cwd=cwd,
            input=stdin.encode() if isinstance(stdin, str) else stdin or b"",
            env={**os.environ, "COLUMNS": "80", **(env or {})},
        )
        result = Run(done.returncode, done.stdout.decode(), done.stderr.decode())
        assert "Traceback (most recent call last)" not in result.err, result.err
        assert "This is a bug in highway-verify" not in result.err, result.err
        return result

    return run


@pytest.fixture(scope="session")
def full_report():
    """One real audit of everything. Mark its users xdist_group("audit"), so that it runs once."""
    from highway_verify.proofs.index import audit_claims

    return audit_claims([])
