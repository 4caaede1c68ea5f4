"""Matrices of fares between named places, in the shapes in which they are published."""

import csv
from fractions import Fraction
from io import StringIO
from itertools import combinations, product
from random import Random

import pytest

from highway_verify import InputError, Instance

NAMES = ["Añover", "Bray, East", "12", "Dún Mór", "Elm St.", "Fürth", "7", "Gap"]
FULL = ",Ash,Bay,Cove\nAsh,0,2,3\nBay,2,0,2\nCove,3,2,0\n"
UPPER = ",Ash,Bay,Cove\nAsh,,2,3\nBay,,,2\nCove,,,\n"
ONE_WAY = Instance.line(2, [(1, 1, 2), (1, 2, 3), (2, 2, 2)])


def as_csv(rows, separator=","):
    text = StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


def fare(i, j):
    return Fraction(100 + 35 * abs(i * i - j * j), 100)


def laid_out(names, half, diagonal, edges):
    """`edges` is where the names stand. `diagonal` is what a place has against itself."""
    wanted = {"upper": int.__lt__, "lower": int.__gt__, "full": int.__ne__}[half]
    rows = [["", *names]]
    for i, name in enumerate(names):
        own = name if edges == "diagonal" or diagonal == "name" else diagonal
        cells = (f"{float(fare(i, j)):.2f}" if wanted(i, j) else "" for j in range(len(names)))
        rows.append([name, *(own if i == j else cell for j, cell in enumerate(cells))])
    if edges == "diagonal":
        return [row[1:] for row in rows[1:]]
    if edges.startswith("trimmed") and half == "upper":
        rows = [row[:1] + row[2:] for row in rows[:-1]]
    if edges.startswith("trimmed") and half == "lower":
        rows = [row[:-1] for row in rows[:1] + rows[2:]]
    if edges.endswith("upside down"):
        rows = rows[:1] + rows[:0:-1]
    if edges == "no corner":
        del rows[0][0]
    return rows[1:] + rows[:1] if edges == "bottom" else rows


@pytest.mark.parametrize("half", ["upper", "lower", "full"])
@pytest.mark.parametrize(
    "edges", ["top", "bottom", "no corner", "diagonal", "trimmed", "trimmed, upside down"]
)
def test_every_shape_gives_the_same_road(read, half, edges):
    for size, diagonal, titled in product((3, 4, 8), ("", "-", "0", "x", "name"), (False, True)):
        names = NAMES[:size]
        rows = laid_out(names, half, diagonal, edges)
        if titled:
            rows = [["Tolls for cars, 2031"], [], *rows, [], ["* Not at night"]]
        file = read(as_csv(rows, ";" if titled else ","))
        trips = [(i + 1, j, fare(i, j)) for i, j in combinations(range(size), 2)]
        road = Instance.line(size - 1, trips * (1 + (half == "full")))
        assert file.places.names == tuple(names), rows
        assert sorted(file.instance.customers) == sorted(road.customers), rows


DRESSED = {
    "a second header": ",Ash,Bay,Cove\n,(north),,(south)\nAsh,,2,3\nBay,,,2\n",
    "distances": "To,km,Ash,Bay,Cove\nkm,,0,14,31\nAsh,0,,2,3\nBay,14,,,2\nCove,31\n",
    "exit numbers": ",,4,5,9\nExit,,Ash,Bay,Cove\n4,Ash,,2,3\n5,Bay,,,2\n9,Cove\n",
    "a merged side": ",,To\n,,Ash,Bay,Cove\nFrom,Ash,,2,3\n,Bay,,,2\n,Cove\n",
    "from and to in a title": "From,To\n" + UPPER,
    "names on both sides": ",Ash,Bay,Cove,\nAsh,,2,3,Ash\nBay,,,2,Bay\n,Ash,Bay,Cove\n",
    "names on the right": "Bay,Cove\n2,3,Ash\n,2,Bay\n",
    "remarks": ",Ash,Bay,Cove,Remarks\nAsh,,2,3,bridge\nBay,,,2\nCove\n",
    "spelling": " , ASH ,Bay*,Cove¹\nash,,2,3\n Bay\xa0,,,2\nCove\n",
    "money": ',Ash,Bay,Cove\nAsh, $ -  ," $2.00 " ,$3.00*\nBay,n/a,\u2014,$2 (a)\nCove,free\n',
    "a staircase with a margin": ",Ash\nBay,2,Bay\nCove,3,2,Cove\n",
    "totals": ",Ash,Bay,Cove,Total\nAsh,,2,3,5\nBay,,,2,2\nCove\nGrand total:,0,2,5,7\n",
    "totals of no name": ",Ash,Bay,Cove\nAsh,,2,3,5\nBay,,,2,2\nCove,,,,0\n,0,2,5,7\n",
    "totals in Polish": ",Ash,Bay,Cove,Razem\nAsh,,2,3,5\nBay,,,2,2\nCove,,,,0\nRazem,0,2,5,7\n",
    "totals first": ",Yht.,Ash,Bay,Cove\nYht.,7,0,2,5\nAsh,5,,2,3\nBay,2,,,2\nCove,0\n",
}


@pytest.mark.parametrize("content", DRESSED.values(), ids=DRESSED)
def test_what_stands_around_the_fares_is_left_out(read, content):
    file = read(content)
    assert sorted(file.instance.customers) == sorted(ONE_WAY.customers)
    assert [name.lower() for name in file.places.names] == ["ash", "bay", "cove"]


def test_fares_that_add_up_are_no_totals(read):
    for size in range(3, 8):
        for half in (int.__lt__, int.__gt__, int.__ne__):
            for price in (lambda i, j: abs(i - j), lambda i, j: 2):
                names = NAMES[:2] + list("CDEFG")[: size - 2]
                rows = [
                    [name, *(price(i, j) if half(i, j) else "" for j in range(size))]
                    for i, name in enumerate(names)
                ]
                assert read(as_csv([["", *names], *rows])).places.names == tuple(names)


def test_names_of_digits_alone(read):
    content = ",10,25,31\n10,,2,3\n25,,,2\n31\n"
    assert (read(content).instance, read(content).places.labels[1]) == (ONE_WAY, "25 - 31")
    numbered = ",1,2,3\n1,,2,3\n2,,,2\n3\n"
    assert read(numbered, ends="junctions").instance == ONE_WAY
    assert read(numbered).instance.items == 3
    assert any("--ends junctions" in note for note in read(numbered).notes)


def test_counts_are_joined_by_name_and_a_triangle_serves_both_ways(read):
    counts = (
        'Exit stations,Entry stations->\n,cove,Ash,Bay,Exits\nBay,-," 1,200 ",7,"1,207"\n'
        "Ash,30,,,30\nCove,,4,,4\nEntries,30,1204,7,1241\n"
    )
    for fares in (UPPER, FULL, UPPER.replace(",,", ",0,")):
        file = read(fares, counts=counts)
        assert file.instance == Instance.line(2, [(1, 1, 2, 1200), (1, 2, 3, 30), (1, 2, 3, 4)])
        assert any("to itself" in note and "7 in all" in note for note in file.notes)


def test_each_direction_keeps_its_own_fare(read):
    file = read(",Ash,Bay\nAsh,,2\nBay,5,\n", counts=",Bay,Ash\nBay,,10\nAsh,20,\n")
    assert file.instance == Instance.line(1, [(1, 1, 5, 10), (1, 1, 2, 20)])
    assert any("Ash to Bay is 2, and back 5" in note for note in file.notes)


def test_average_counts_are_rounded_only_on_request(read):
    counts = ",Ash,Bay\nAsh,,7.6\nBay,0.2,\n"
    with pytest.raises(InputError, match="--round-counts"):
        read(FULL, counts=counts)
    file = read(FULL, counts=counts, round_counts=True)
    assert file.instance == Instance.line(2, [(1, 1, 2, 8)])
    assert any("lacks these places" in note and "'Cove'" in note for note in file.notes)


def test_thousands_among_hundreds(read):
    file = read(',Ash,Bay,Cove\nAsh,,980,"1,250"\nBay,,,400\n')
    assert [c.valuation for c in file.instance.customers] == [980, 1250, 400]


def test_fare_zones_are_items(read):
    zones = read(",In,Out\nIn,2,3\nOut,3,2\n", ends="items")
    assert zones.instance == Instance.line(2, [(1, 1, 2), (1, 2, 3), (1, 2, 3), (2, 2, 2)])
    assert zones.places.segments == [("In",), ("Out",)]


def test_stops_outrank_the_header_which_a_note_doubts(read):
    rng, names = Random(0), list("ABCDEFGH")
    route = rng.sample(names, len(names))
    rows = [[a, *(abs(route.index(a) - route.index(b)) for b in names)] for a in names]
    content = as_csv([["", *names], *rows])
    assert any("give --stops" in note for note in read(content).notes)
    found = read(content, stops="\n".join(route)).instance
    assert all(c.valuation == c.last - c.first + 1 for c in found.customers)
    assert not any("--stops" in note for note in read(FULL).notes)


@pytest.mark.parametrize(
    ("content", "counts", "message"),
    [
        (FULL.replace("\nCove", "\nCoves"), None, r"'Cove'.*\(is it 'Coves'\?\).*--stops"),
        (UPPER.replace("\nBay", "\nBaj"), None, "--stops"),
        (",Ash,Bay,Cove,Height\nAsh,,2,3,90\nBay,2,,2,80\nCove,3,2,,7\n", None, "--leave-out 'H"),
        (",Ash,Bay,Cove\nAsh\nBay,2\nCove,3,2\nAs of 1 May, 2031\n", None, "row 5 .*--leave-out"),
        (",AS,BY,CV\nAsh,,2,3\nBay,,,2\n", None, "'AS'.* not those down the side .*'Ash'"),
        (FULL + "Lorries\n" + FULL, None, "rows 2 and 7 are both 'Ash'"),
        (",Ash,,Bay,\n,cash,tag,cash,tag\nAsh,,,2,1\nBay,2,1\n", None, "column 3 .*names no place"),
        (",Ash,Bay,Cove\nAsh,0,2,3\nBay,0,2\nCove,0\n", None, "slid left"),
        (",Bay,Cove\nAsh,2,3\nBay,2\n", None, "slid left"),
        (",0,1,2\n0,1,2,3\n1,,1,2\n2,,,1\n", None, "--ends items or --ends junctions"),
        (FULL.replace("Bay,2", "Bay,-2"), None, r"row 3, column 2 \('Ash'\): -2 is negative"),
        (FULL.replace("Bay,2", "Bay,two"), None, "row 3, column 2 .*'two' is not a number"),
        (FULL, FULL.replace("Cove", "Cave"), r"counts: row 4 .*not a place of .*is it 'Cove'"),
        (FULL.replace("Bay,2", "Bay,"), FULL, "from 'Bay' to 'Ash', and .* has no fare"),
        (",Ash,Bay\nAsh,,75p\nBay,80p,\n", None, "row 2, column 3 .*'75p' is not a number"),
        (",Ash,Bay,Cove\nAsh,,2,\n3\nBay,,,2\nCove\n", None, r"row 3 \('3'\) has no column"),
        ("Ash\n2,Bay\n3,2,Cove\n#REF!,3,2,Dale\n", None, "row 4, column 1 .*not a number"),
        (",Ash,Bay\nAsh,1,\nBay,,1\n", None, "no trip between two places"),
    ],
)
def test_a_doubtful_matrix_is_refused_with_its_cause(read, content, counts, message):
    with pytest.raises(InputError, match=message):
        read(content, counts=counts)


def test_a_line_that_is_no_place_can_be_left_out(read):
    content = ",Ash,Bay,Cove,Height\nAsh,0,2,3,90\nBay,2,0,2,80\nCove,3,2,0,7\n"
    assert read(content, leave_out=["height"]).instance == read(FULL).instance
    assert read(FULL, leave_out="Bay").instance == Instance.line(1, [(1, 1, 3)] * 2)


def test_two_lines_of_titles_are_no_diagonal_of_names(read):
    text = "Tolls,,,\nEntry,Exit,,\n,37,50,69\n37,,,\n50,4,,\n69,7,5,\n"
    assert read(text).instance == Instance.line(2, [(1, 1, 4), (1, 2, 7), (2, 2, 5)])
