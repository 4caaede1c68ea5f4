import subprocess
import sys
from itertools import cycle

import pytest

from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.spaces.hunt import FlakyError, Trial, hunt
from highway_verify.spaces.shrink import shrink
from highway_verify.spaces.strategies import cycle_instances, line_instances, tree_instances


def drawn(strategy, cases, seed=0):
    seen = []
    hunt(strategy, lambda instance: seen.append(instance) or Trial(0), cases, seed)
    return seen


@pytest.mark.parametrize("instances", [line_instances, cycle_instances, tree_instances])
def test_strategies_reach_the_extremes(instances):
    seen = drawn(instances(), 250)
    rows = [instance.customers for instance in seen]
    assert len(set(seen)) == len(seen) >= 200
    assert max(instance.items for instance in seen) == 8
    assert sum(len(own) <= 2 for own in rows) >= len(rows) / 5
    assert 6 <= max(map(len, rows)) <= 8
    assert any({1, 300} <= {c.valuation for c in own} for own in rows)
    assert any({1, 1000} <= {c.count for c in own} for own in rows)


def test_strategies_keep_to_their_limits():
    limits = {"max_items": 3, "max_customers": 4, "max_valuation": 5, "max_count": 2}
    for tree in drawn(tree_instances(**limits, single_valuation=True, priced="vertices"), 40):
        s, l = tree.valuation_range
        assert tree.priced == "vertices" and tree.items <= 3 and s == l <= 5
        assert len(tree.customers) <= 4 and all(c.count <= 2 for c in tree.customers)


@pytest.mark.parametrize("name", ["max_items", "max_customers", "max_valuation", "max_count"])
def test_strategies_check_their_arguments_at_once(name):
    with pytest.raises(InputError):
        line_instances(**{name: 0})


def test_a_seed_fixes_the_instances_whatever_else_is_imported_and_leaves_no_files(tmp_path):
    (tmp_path / "numbers_of_mine.py").write_text(f"NUMBERS = {list(range(100, 300, 7))}")
    script = (
        "import sys; sys.argv[1:] and __import__(sys.argv[1])\n"
        "from highway_verify.spaces.hunt import Trial, hunt\n"
        "from highway_verify.spaces.strategies import line_instances\n"
        "hunt(line_instances(), lambda i: print(i) or Trial(i.total_valuation), 60)"
    )
    outputs = {
        subprocess.check_output([sys.executable, "-B", "-c", script, *extra], cwd=tmp_path)
        for extra in ([], ["numbers_of_mine"])
    }
    assert len(outputs) == 1
    assert [path.name for path in tmp_path.iterdir()] == ["numbers_of_mine.py"]


def test_a_failure_that_does_not_repeat_is_an_error():
    failing = cycle([True, False])
    with pytest.raises(FlakyError):
        hunt(line_instances(), lambda _: Trial(0, next(failing)), 10)


def test_an_error_in_the_check_is_not_swallowed():
    with pytest.raises(ZeroDivisionError):
        hunt(line_instances(), lambda _: Trial(1 / 0), 10)


@pytest.mark.parametrize(
    "large",
    [
        Instance.line(7, [(1, 2, 9, 4), (2, 6, 290, 900), (7, 7, 1, 1)]),
        Instance.cycle(7, [(1, 2, 9, 4), (6, 3, 290, 900)]),
        Instance.tree([(1, 2), (2, 3), (2, 4), (1, 5)], [(1, 2, 9), (3, 5, 290, 900)]),
        Instance.tree([(1, 2), (2, 3), (2, 4), (1, 5)], [(1, 2, 9), (3, 5, 290, 9)], "vertices"),
    ],
)
def test_shrinking_leaves_only_what_the_predicate_needs(large):
    def fails(instance):
        return any(
            c.valuation >= 57 and c.count >= 3 and len(instance.bundle(c)) >= 2
            for c in instance.customers
        )

    small = shrink(large, fails)
    (customer,) = small.customers
    assert (small.topology, small.priced) == (large.topology, large.priced)
    assert (small.items, customer.valuation, customer.count) == (2, 57, 3)
