"""Generated functions of steps: all that is derived from their plans, against running them."""

from fractions import Fraction
from itertools import islice
from math import inf
from random import Random

import numpy as np
import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from highway_verify import InputError, Instance, steps
from highway_verify.algorithms.catalogue import ALGORITHMS, Algorithm, algorithm_named
from highway_verify.algorithms.cycle_as_printed import MARKINGS
from highway_verify.checker import instances, random_sums, replay
from highway_verify.checker.plans import parse_plan
from highway_verify.checker.setting import Setting
from highway_verify.expectation.batch import expectations
from highway_verify.expectation.closed_forms import plain_draw
from highway_verify.expectation.errors import TooLargeError
from highway_verify.expectation.estimates import loss_limit
from highway_verify.expectation.expected_profit import expected_profit, mean_profit, outcomes_of
from highway_verify.expectation.interpreter import follows_its_plan
from highway_verify.expectation.symmetry import distinct_frames, relabellings
from highway_verify.expectation.tables import customer_types, tables
from highway_verify.kernel.solver import decide
from highway_verify.model.plain_data import instance_to_json
from highway_verify.model.pricing import COUPON, PriceModel
from highway_verify.optimum.solve import exact_optimum
from highway_verify.search.z3.encoding import Encoding, Slice
from highway_verify.spaces.space import Space, populated
from highway_verify.steps.plan import plan_to_json
from highway_verify.worst_case.fixed_items import worst_case

MODELS = [COUPON, *map(PriceModel, ("positive", "discount")), PriceModel("bounded-discount", 1)]
COINS = {"top": 1}
DRAWS = [COINS, COINS, {"top": 0}, {"top": 2}, {"top": "l"}, {"top": "best"}, *MARKINGS]
DRAWS += [{"top": len(w) - 1, "weights": w} for w in ([1, 2], [1, 0, 3], [2, 1, 2], [10**20, 1])]
ONLY_ON = {"line": ["cut"], "cycle": [{"top": 1, "turn": t} for t in (1, -1, 10**20)], "tree": []}


def run(program, instance, rng):
    """A program is some draws and an expression, in which a number stands for a draw's prices."""
    draws, expression = program

    def drawn(draw):
        if isinstance(draw, str):
            return (MARKINGS.get(draw) or steps.cut_sums)(instance, rng)
        top = steps.best_top(instance) if draw["top"] == "best" else draw["top"]
        top = instance.valuation_range[1] if draw["top"] == "l" else top
        return steps.draw_sums(instance, rng, **draw | {"top": top})

    def value(expression):
        match expression:
            case int():
                return steps.prices_from_sums(instance, sums[expression % len(sums)])
            case "most_profitable", *candidates:
                return steps.most_profitable(instance, [value(each) for each in candidates])
            case "price_last_item", multiple, others:
                return steps.price_last_item(instance, multiple, value(others))
            case "outside", inner:
                return steps.price_outside_last_item(instance, lambda line: run(inner, line, rng))
            case "derandomize", inner:
                return steps.derandomize(instance, lambda same, coins: run(inner, same, coins))
            case step, inner:
                return getattr(steps, step)(instance, value(inner))

    sums = [drawn(draw) for draw in draws]
    return value(expression)


def algorithm_of(topology, program):
    function = steps.assumes(topology)(lambda instance, rng: run(program, instance, rng))
    return Algorithm("test.py:generated", topology, function)


def expressions(leaves):
    return st.recursive(
        leaves,
        lambda inner: (
            st.tuples(st.sampled_from(["best_multiple", "best_scale"]), inner)
            | st.lists(inner, min_size=2, max_size=3).map(lambda c: ("most_profitable", *c))
            | st.tuples(st.just("price_last_item"), st.integers(-1, 1), inner)
        ),
        max_leaves=4,
    )


def programs(topology):
    coins = st.sampled_from([[COINS], ["zero-outside"]])
    leaves = st.integers(0, 2) | st.integers(0, 2).map(lambda draw: ("best_multiple", draw))
    leaves |= st.tuples(st.just("derandomize"), st.tuples(coins, expressions(st.just(0))))
    if topology == "cycle":
        leaves |= st.tuples(st.just("outside"), programs("line"))
    draws = st.lists(st.sampled_from(DRAWS + 2 * ONLY_ON[topology]), min_size=1, max_size=3)
    return st.tuples(draws, expressions(leaves))


PROGRAMS = st.one_of(st.tuples(st.just(topology), programs(topology)) for topology in ONLY_ON)
THREE = (
    [COINS, {"top": 1, "weights": [1, 2]}, COINS],
    ("most_profitable", 0, ("best_scale", 1), 2),
)
SHARED = ([COINS, COINS], ("most_profitable", 0, 1, ("best_multiple", 0)))
NESTED = ([COINS, COINS], ("best_multiple", ("most_profitable", 0, 1)))
OUTSIDE = ([COINS], ("price_last_item", 1, ("outside", ([{"top": "l"}], ("best_multiple", 0)))))
SHAPES = [("line", THREE), ("tree", SHARED), ("line", NESTED), ("cycle", OUTSIDE)]


def on_programs(count):
    def decorate(test):
        for seed, program in enumerate(SHAPES):
            test = example(program, seed)(test)
        return settings(max_examples=count)(given(PROGRAMS, st.integers(0, 999))(test))

    return decorate


def sample(algorithm, seed, runs=600):
    """An instance with as many items as the runs allow, as a slice too, and the real outcomes."""
    rng, space = Random(seed), Space(algorithm.topology)
    for items in (3, 2, 1):
        frame, chosen = rng.choice(list(space.frames(items))), rng.choices([1, 2, 3], k=4)
        part = Slice(frame, space.bundles(frame), sorted(set(chosen)), 4)
        types = customer_types(part.bundles, part.valuations)
        people = [types.index((*rng.choice(part.bundles), valuation)) for valuation in chosen]
        instance = populated(frame, (types[t] for t in people))
        try:
            tables(algorithm.plan, frame, types, COUPON)
            return part, types, people, instance, outcomes_of(algorithm, instance, runs)
        except TooLargeError:
            continue
    return assume(False)


@on_programs(50)
def test_tables_batches_and_the_checker_agree_with_the_function(program, seed):
    algorithm = algorithm_of(*program)
    part, types, people, instance, outcomes = sample(algorithm, seed)
    assert follows_its_plan(algorithm, instance)
    own = Setting(instances.parse_instance(instance_to_json(instance)))
    assert replay.distribution(parse_plan(plan_to_json(algorithm.plan)), own) == outcomes
    lowest = min(min(instance.bundle_prices(prices)) for prices in outcomes)
    assert -lowest <= loss_limit(algorithm.plan, instance)
    counts = np.bincount(people, minlength=len(types)).tolist()
    for model in MODELS:
        real = mean_profit(instance, outcomes, model)
        cases = tables(algorithm.plan, part.frame, types, model)
        (case,) = (case for case in cases if case.applies(counts))
        assert case.expected([10**30 * count for count in counts]) == 10**30 * real
        earned, denominator = expectations(cases, np.array([people, people]).T)
        assert earned.tolist() == [real * denominator] * 2
        assert expected_profit(algorithm, instance, model) == real


@on_programs(15)
def test_z3_sees_exactly_the_real_ratio(program, seed):
    algorithm, model = algorithm_of(*program), MODELS[seed % 4]
    part, types, people, instance, outcomes = sample(algorithm, seed, runs=100)
    expected, counts = mean_profit(instance, outcomes, model), np.bincount(people, None, len(types))
    encoding = Encoding(part, tables(algorithm.plan, part.frame, types, model), model)
    for row, count in zip(np.eye(len(types), dtype=int), counts, strict=True):
        encoding.lines.append(f"(assert (= {encoding.linear(row)} {count}))")
    try:
        encoding.complete()
    except TooLargeError:
        assume(False)
    encoding.tighten(counts.tolist())
    ratio = Fraction(exact_optimum(instance, model).profit) / expected if expected > 0 else 10**30
    assert decide(encoding.script(ratio * Fraction(999_999, 10**6)), 60).status == "sat"
    assert expected <= 0 or decide(encoding.script(ratio), 60).status == "unsat"


@on_programs(15)
def test_the_worst_case_is_nearly_met_and_no_small_instance_does_worse(program, seed):
    algorithm = algorithm_of(*program)
    items = 2 if program[1] is OUTSIDE or seed % 2 else 1
    space = Space(algorithm.topology, items, 3, [1, 2])
    frame = next(space.frames(items))
    try:
        outcomes_of(algorithm, populated(frame, [(*space.bundles(frame)[0], 2)]), runs=300)
        worst = worst_case(algorithm, space)  # This replays its witness on the function.
    except (InputError, TooLargeError):
        assume(False)
    if worst.ratio != inf:
        assert worst.ratio * Fraction(9999, 10_000) <= worst.witness.ratio <= worst.ratio
        small = (i for i in space if (i.items, i.valuation_range) == (items, (1, 2)))
        for instance in islice(small, seed % 3, 90, 3):
            assert exact_optimum(instance).profit <= worst.ratio * expected_profit(
                algorithm, instance
            )


@pytest.mark.parametrize("model", MODELS[::2], ids=lambda model: model.name)
@pytest.mark.parametrize("topology", ONLY_ON)
def test_the_closed_forms_cover_every_single_draw(topology, model):
    space = Space(topology)
    frame = next(space.frames(3))
    rows = [(*ends, Fraction(k % 5 - 1, 2)) for k, ends in enumerate(space.bundles(frame))]
    instance = frame.with_customers(rows)
    own = instances.parse_instance(instance_to_json(instance))
    for draw in (d for d in DRAWS + ONLY_ON[topology] if isinstance(d, dict)):
        algorithm = algorithm_of(topology, ([draw], 0))
        real = (
            expected_profit(algorithm, instance, model, enumerated=True)
            if 10**20 not in draw.get("weights", ())
            else None
        )
        found = expected_profit(algorithm, instance, model, runs=0)
        sums = plan_to_json(plain_draw(algorithm.plan, instance, model))
        assert (
            random_sums.expected_profit(sums, own, Setting(own), instances.Model(model.name))
            == found
        )
        assert real in (None, found)


def test_valuations_beyond_64_bits_are_exact():
    instance = Instance.line(2, [(1, 1, 2**70 + 1, 3), (1, 2, 2**69), (2, 2, 5, 2**80)])
    for program in (THREE, NESTED):
        algorithm = algorithm_of("line", program)
        real = expected_profit(algorithm, instance, enumerated=True)
        assert expected_profit(algorithm, instance, runs=0) == real


def weighted(*weights):
    return [{"top": len(weights) - 1, "weights": weights}], ("best_multiple", 0)


@pytest.mark.parametrize(
    ("algorithm", "symmetric"),
    [
        (ALGORITHMS["line-cut"], True),
        (algorithm_of("line", weighted(2, 1, 2)), True),
        (algorithm_of("line", ([COINS], ("best_scale", 0))), True),
        (algorithm_named("cycle-as-printed", "copy-predecessor"), True),
        (algorithm_named("cycle-as-printed", "zero-outside"), True),
        (algorithm_named("cycle-as-printed", "shifted-arcs"), True),
        (algorithm_of("line", weighted(1, 2)), False),
        (algorithm_of("line", ([COINS], ("price_last_item", 1, 0))), False),
        (ALGORITHMS["line-cut-derandomized"], False),
        (algorithm_of("line", (["cut"], 0)), False),
        (algorithm_named("cycle-as-printed", "fixed-origin"), False),
        (ALGORITHMS["cycle-cut"], False),
    ],
)
def test_a_symmetry_is_used_exactly_where_the_function_has_it(algorithm, symmetric):
    space = Space(algorithm.topology, 3, 2, [1, 2])
    (frame,) = space.frames(3)
    bundles = space.bundles(frame)
    if algorithm.topology == "line":
        image = [bundles.index((4 - last, 4 - first)) for first, last in bundles]
    else:
        image = [bundles.index((first % 3 + 1, last % 3 + 1)) for first, last in bundles]

    def means(one, other):
        instance = populated(frame, [(*bundles[one], 1), (*bundles[other], 2)])
        outcomes = outcomes_of(algorithm, instance)
        return [mean_profit(instance, outcomes, model) for model in MODELS]

    pairs = ((a, b) for a in range(len(bundles)) for b in range(0, len(bundles), 2))
    assert all(means(a, b) == means(image[a], image[b]) for a, b in pairs) == symmetric
    assert relabellings(algorithm.plan, 3, bundles)[:1] == [image] * symmetric


@pytest.mark.parametrize(
    ("expression", "frames"),
    [(0, 4), (("price_last_item", 1, 0), 6), (("derandomize", ([COINS], 0)), 6)],
)
def test_trees_of_one_shape_are_merged_only_if_the_plan_ignores_their_numbers(expression, frames):
    plan = algorithm_of("tree", ([COINS], expression)).plan
    assert len(distinct_frames(plan, Space("tree", priced="edges"), 3)) == frames
