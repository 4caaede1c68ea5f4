"""Evidence that a release saved, one file of each kind, passes unchanged in every later one."""

import tarfile
from pathlib import Path

import pytest

from highway_verify.checker.dispatch import check_path

ARCHIVES = sorted(Path(__file__).parent.glob("saved-*.tar.xz"))


@pytest.mark.parametrize("archive", ARCHIVES, ids=lambda path: path.name)
def test_each_kind_of_saved_evidence_is_accepted(archive, tmp_path):
    with tarfile.open(archive) as packed:
        packed.extractall(tmp_path, filter="data")
    results = {path.name: check_path(path, "z3") for path in tmp_path.iterdir()}
    assert {result.status for result in results.values()} == {"accepted"}, results
