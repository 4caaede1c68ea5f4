from xml.etree import ElementTree

import pytest

from highway_verify import Instance
from highway_verify.model.pricing import PriceModel
from highway_verify.report.pictures.instance import instance_svg

CUSTOMERS = [(1, 1, 5), (1, 3, 9, 2), (2, 2, 1), (3, 3, 2)]


def texts(svg):
    return [text.text for text in ElementTree.fromstring(svg).iterfind(".//{*}text")]


@pytest.mark.parametrize(
    "instance",
    [
        Instance.line(3, CUSTOMERS),
        Instance.cycle(3, CUSTOMERS),
        Instance.tree([(1, 2), (2, 3)], CUSTOMERS, "vertices"),
    ],
    ids=lambda instance: instance.topology,
)
def test_a_small_instance_shows_its_arithmetic(instance):
    shown = texts(instance_svg(instance, [5, -2, 4], PriceModel("discount"), "<b>$1 & $2"))
    assert set(shown) >= {
        *("5", "-2", "4", "<b>$1 & $2"),
        "A  1 to 1, valuation 5, price 5: brings 5",
        "B  1 to 3, valuation 9, price 7: brings 7 (2 of them)",
        "C  2 to 2, valuation 1, price -2: brings -2",
        "D  3 to 3, valuation 2, price 4: does not buy",
    }


def test_a_larger_instance_counts_who_pays():
    shown = texts(instance_svg(Instance.line(3, CUSTOMERS * 3), [5, -2, 4]))
    assert set(shown) >= {"3 pay their whole valuation", "6 pay less", "3 do not buy"}


def test_pictures_repeat_exactly_and_share_no_id():
    instance = Instance.tree([(1, 2)], [(1, 2, 8)])
    one, again, other = (instance_svg(instance, [price]) for price in (8, 8, 7))
    ids = [{e.get("id") for e in ElementTree.fromstring(svg).iter()} for svg in (one, other)]
    assert one == again
    assert ids[0] & ids[1] == {None}


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.PDF", b"%PDF")])
def test_solve_writes_the_plot(solve, tmp_path, name, start):
    assert solve("tree.json", "--plot", tmp_path / name).code == 0
    assert (tmp_path / name).read_bytes().startswith(start)
