"""`make mutation` is slow and seldom run, so its edits are kept from going stale here."""

import tomllib
from pathlib import Path

import pytest

from highway_verify.proofs.index import built_in

ROOT = Path(__file__).parents[2]
EDITS = tomllib.loads((ROOT / "benchmarks/mutation/edits.toml").read_text())["edit"]


@pytest.mark.parametrize("edit", EDITS, ids=lambda edit: edit["name"])
def test_the_edit_applies_and_names_a_claim(edit):
    assert (ROOT / "highway_verify" / edit["file"]).read_text().count(edit["old"]) == 1
    assert edit["claim"] in built_in()
