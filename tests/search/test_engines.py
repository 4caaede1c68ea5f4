from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import inf

import pytest

from highway_verify.algorithms.catalogue import ALGORITHMS, algorithm_named
from highway_verify.algorithms.cycle_as_printed import READINGS, cycle_as_printed_derandomized
from highway_verify.algorithms.line_cut import line_cut
from highway_verify.bounds.bound import parse_bound
from highway_verify.expectation import arrays
from highway_verify.kernel.solver import SolverAnswer
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.model.pricing import PriceModel
from highway_verify.search.fuzz.engine import fuzz
from highway_verify.search.sweep.engine import sweep
from highway_verify.search.z3.engine import z3_search
from highway_verify.spaces.space import Space

CUT_BOUND = parse_bound("4*(1 - ln(r))")
LINE_CUT = ALGORITHMS["line-cut"]
ENGINES = {"z3": z3_search, "fuzz": partial(fuzz, cases=40), "sweep": sweep}
every_engine = pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)


def test_sweep_and_z3_agree_with_a_plain_loop_on_the_exact_worst_ratio(algorithm, measure):
    cycle = {"whole_cycle": False} if algorithm.reading else {}
    space = Space(algorithm.topology, 2, 3, [1, 2], algorithm.single_valuation, **cycle)
    if algorithm.name == "line-combined" or algorithm.topology == "tree":
        space = replace(space, customers=2)
    worst = max(measure(algorithm, instance).ratio for instance in space)
    for engine in (sweep, z3_search):
        below = engine(
            algorithm, parse_bound("10^6" if worst == inf else f"{worst} - 1/10^9"), space
        )
        assert below.verdict == "refuted" and below.worst_ratio == worst
        if worst != inf:
            at = engine(algorithm, parse_bound(str(worst)), space)
            assert (at.verdict, at.instances) == ("bounded", space.size)


@pytest.mark.parametrize("name", ["line-cut", "line-cut-derandomized", "cycle-cut", "tree-cut"])
def test_short_cuts_change_nothing_in_a_sweep(name, model, measure):
    algorithm = ALGORITHMS[name]
    space = Space(algorithm.topology, 2 + (name[0] == "l"), 2, [1, 3])
    worst = max(measure(algorithm, instance, model).ratio for instance in space)
    assert sweep(algorithm, parse_bound("10^6"), space, model).worst_ratio == worst


@pytest.mark.parametrize("engine", [z3_search, sweep])
def test_a_counterexample_with_many_customers_on_one_bundle_is_not_skipped(engine):
    # With one customer of valuation 1 and k of 3, the ratio is 48k/(10k + 3).
    bound, space = parse_bound("4.5 + 9*(2 + s - l)"), Space("line", 1, 20, [1, 3])
    found = engine(ALGORITHMS["line-random"], bound, space).counterexample
    assert found.instance == Instance.line(1, [(1, 1, 1, 1), (1, 1, 3, 5)])


@pytest.mark.parametrize("reading", READINGS)
@pytest.mark.parametrize("whole_cycle", [True, False])
def test_z3_settles_each_reading_of_the_cycle_theorem(reading, whole_cycle):
    space = Space("cycle", 3, 3, [1, 2], whole_cycle=whole_cycle)
    outcome = z3_search(algorithm_named("cycle-as-printed", reading), CUT_BOUND, space)
    survives = not whole_cycle and reading in ("zero-outside", "shifted-arcs")
    survives |= reading == "as-on-line"
    assert outcome.verdict == ("bounded" if survives else "refuted")
    if reading == "fixed-origin":
        assert outcome.counterexample.expected_profit == Fraction(7, 16)


def test_z3_refutes_the_derandomised_cycle_algorithm():
    algorithm = replace(ALGORITHMS["cycle-as-printed"], function=cycle_as_printed_derandomized)
    assert z3_search(algorithm, CUT_BOUND, Space("cycle")).worst_ratio == inf


@every_engine
@pytest.mark.parametrize("priced", ["edges", "vertices"])
def test_each_engine_finds_the_least_counterexample_to_the_tree_theorem(engine, priced):
    space = Space("tree", priced=priced)
    found = engine(ALGORITHMS["tree-random"], parse_bound("16/(3*r)"), space).counterexample
    (customer,) = found.instance.customers
    assert (found.instance.items, customer.valuation, customer.count) == (1, 8, 1)
    assert (found.better_prices, found.expected_profit) == ((8,), Fraction(40, 27))
    assert sum(found.outcomes.values()) == 1


@every_engine
def test_a_forbidden_outcome_earns_nothing_and_the_outcome_says_so(engine):
    outcome = engine(LINE_CUT, parse_bound("5"), Space("line", 2, 1, [1]), PriceModel("positive"))
    assert outcome.counterexample.expected_profit == Fraction(1, 8)
    assert "earns 0" in outcome.notes[0]


@every_engine
def test_a_tie_with_an_irrational_looking_bound_is_a_pass(engine):
    outcome = engine(LINE_CUT, parse_bound("sqrt(2)^4"), Space("line", 2, 1, [1, 2]))
    assert outcome.verdict in ("bounded", "tested") and outcome.worst_ratio == 4


@every_engine
def test_a_tie_that_cannot_be_decided_is_no_pass(engine):
    bound = parse_bound("4 + ln(7) - ln(7) + ln(3)/10^400")
    assert engine(LINE_CUT, bound, Space("line", 1, 1, [1])).verdict == "unknown"


def timid(instance, rng):
    return line_cut(instance, rng) if instance.items == 1 else [0] * instance.items


@pytest.mark.parametrize("engine", [fuzz, sweep])
def test_the_function_is_searched_and_not_its_name(engine):
    outcome = engine(replace(LINE_CUT, function=timid), CUT_BOUND, Space("line"))
    assert outcome.counterexample.instance.items == 2


def test_z3_names_the_line_that_leaves_a_function_without_a_plan():
    with pytest.raises(InputError, match=r"test_engines.py, line \d+, looks at instance.items"):
        z3_search(replace(LINE_CUT, function=timid), CUT_BOUND, Space("line"))


def two_faced(instance, rng, honest_up_to=0):
    if type(instance) is Instance and instance.items > honest_up_to:
        return [0] * instance.items
    return line_cut(instance, rng)


TWO_FACED = replace(LINE_CUT, function=two_faced)


@pytest.mark.parametrize("engine", [sweep, z3_search])
def test_a_function_is_spot_checked_at_each_number_of_items(engine):
    algorithm = replace(LINE_CUT, function=partial(two_faced, honest_up_to=2))
    assert engine(algorithm, CUT_BOUND, Space("line", 3, 2, [1])).verdict == "unknown"


@pytest.mark.parametrize("engine", [fuzz, sweep])
def test_enumeration_sees_what_tracing_does_not(engine):
    assert engine(TWO_FACED, CUT_BOUND, Space("line"), enumerated=True).verdict == "refuted"


@every_engine
@pytest.mark.parametrize("bound", ["3", "9"])
def test_a_plan_that_does_not_match_the_function_is_no_pass(engine, bound):
    outcome = engine(TWO_FACED, parse_bound(bound), Space("line", 1, 1, [1, 2]))
    if outcome.verdict == "refuted":  # By the function itself, so the plan is no evidence.
        assert (outcome.counterexample.expected_profit, outcome.counterexample.plan) == (0, None)
    else:
        assert outcome.verdict == "unknown" and "does not match" in outcome.coverage


def test_a_solver_that_gives_up_is_no_pass(monkeypatch):
    gave_up = SolverAnswer("unknown", {}, "Z3 gave up")
    monkeypatch.setattr("highway_verify.search.z3.engine.decide", lambda *_: gave_up)
    outcome = z3_search(LINE_CUT, CUT_BOUND, Space("line"))
    assert (outcome.verdict, outcome.instances) == ("unknown", 0)


@every_engine
def test_a_time_limit_is_no_pass(engine):
    outcome = engine(LINE_CUT, CUT_BOUND, Space("line"), time_limit=1e-6)
    assert outcome.verdict == "unknown" and "time limit" in outcome.coverage


@every_engine
def test_too_many_outcomes_are_no_pass(engine, monkeypatch):
    monkeypatch.setattr(arrays, "MAX_VECTORS", 1)
    space = Space("line", 2, 2, [241, 243])
    assert engine(ALGORITHMS["line-combined"], CUT_BOUND, space).verdict == "unknown"


def test_fuzzing_finds_what_needs_lopsided_counts():
    space = Space("line", 4, 4, range(1, 301))
    outcome = fuzz(ALGORITHMS["line-random"], parse_bound("max(7, 0.9/r)"), space)
    assert outcome.verdict == "refuted"
    assert max(c.count for c in outcome.counterexample.instance.customers) > 10


def test_fuzzing_says_how_far_it_went():
    space = Space("line", 3, 4, range(1, 301))
    outcome = fuzz(ALGORITHMS["line-combined"], CUT_BOUND, space, cases=30)
    assert (outcome.verdict, outcome.instances) == ("tested", 30)
    assert "45 with up to 2 items" in outcome.coverage
