import subprocess

import pytest

from highway_verify.audit.claim import Claim
from highway_verify.audit.results import Report, Result
from highway_verify.coq.project import project_of


@pytest.fixture(scope="session")
def project_with():
    """The project of some kernel theorems, each as a proved claim with that id."""

    def project(theorems):
        results = [
            Result(Claim(name, name, "In words."), "proved", [], "pass", [], theorem, [], [])
            for name, theorem in theorems.items()
        ]
        return project_of(Report(results, 0))

    return project


@pytest.fixture(scope="session")
def make():
    def run(folder, *arguments):
        command = ["make", "--silent", "-C", folder, *arguments]
        return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)

    return run
