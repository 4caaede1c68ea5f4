import subprocess
import sys

import pytest

import highway_verify
from highway_verify import InputError, Instance, expected_profit, optimal_prices


def test_a_function_with_too_many_outcomes_is_a_clear_error():
    with pytest.raises(InputError, match="no exact expectation"):
        expected_profit(Instance.line(1, [(1, 1, 1)]), lambda _, rng: [rng.gauss(0, 1)])


def test_an_unattained_supremum_has_no_optimal_prices():
    instance = Instance.line(2, [(1, 1, 5, 10), (2, 2, -1), (1, 2, 4, 10)])
    with pytest.raises(InputError, match="none earn it"):
        optimal_prices(instance, "discount")


def test_the_program_tells_its_version_and_starts_without_the_heavy_libraries(cli):
    assert cli("--version").out == f"highway-verify {highway_verify.__version__}\n"
    code = "import sys, highway_verify.cli.main; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True
    ).stdout.split()
    assert "typer" in loaded
    assert {"z3", "sympy", "hypothesis", "numpy", "matplotlib", "rich"}.isdisjoint(loaded)
