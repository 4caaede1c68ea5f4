import pytest

from highway_verify.algorithms.catalogue import ALGORITHMS
from highway_verify.bounds.bound import parse_bound
from highway_verify.expectation.symmetry import distinct_frames
from highway_verify.expectation.tables import customer_types
from highway_verify.model.errors import InputError
from highway_verify.model.pricing import COUPON
from highway_verify.search.question import Question
from highway_verify.search.sweep.shards import comes_before, customers_of, shards
from highway_verify.spaces.space import Space, populated

SPACES = [
    Space("line", 2, 4, [1, 2, 5]),
    Space("line", 3, 3, [1, 2], single_valuation=True),
    Space("cycle", 3, 2, [2, 3]),
    Space("cycle", 3, 3, [2, 3], whole_cycle=False),
    Space("tree", 3, 2, [1, 4]),
    Space("tree", 4, 1, [1, 4], priced="vertices"),
]


def size_of(instance):
    people = sum(c.count for c in instance.customers)
    return instance.items, people, instance.valuation_range[1]


@pytest.mark.parametrize("space", SPACES, ids=Space.describe)
def test_a_space_lists_each_instance_once_and_smallest_first(space):
    instances = list(space)
    assert len(set(instances)) == len(instances) == space.size
    assert instances == sorted(instances, key=size_of)
    assert all(map(space.admits, instances))


@pytest.mark.parametrize("space", SPACES, ids=Space.describe)
def test_the_shards_hold_each_instance_once(space):
    algorithm = ALGORITHMS[f"{space.topology}-cut"]
    question = Question(algorithm, parse_bound("9"), space, COUPON, enumerated=True)
    found = []
    for block in (block for shard in shards(question, 37, 100) for block in shard):
        bundles, valuations = space.bundles(block.frame), space.between(block.s, block.l)
        people = customers_of(block, len(bundles), len(valuations))
        assert comes_before(people[:, :-1], people[:, 1:]).all()
        types = customer_types(bundles, valuations)
        found += (populated(block.frame, (types[t] for t in column)) for column in people.T)
    assert len(found) == space.size
    assert set(found) == set(space)


def test_tree_shapes_stand_for_all_numberings():
    frames = distinct_frames(ALGORITHMS["tree-cut"].plan, Space("tree", 5, priced="edges"), 5)
    assert (len(frames), sum(frames.values())) == (20, 120)


@pytest.mark.parametrize(
    "fields",
    [
        {"items": 0},
        {"customers": True},
        {"valuations": []},
        {"valuations": [0.5]},
        {"valuations": range(1, 10**12)},
        {"priced": "edges"},
        {"whole_cycle": False},
    ],
    ids=str,
)
def test_a_senseless_space_is_refused(fields):
    with pytest.raises(InputError):
        Space("line", **fields)
