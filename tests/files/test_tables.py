from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from highway_verify import InputError, Instance
from highway_verify.files.reading import read_instance, read_instance_file

ROOT = Path(__file__).parents[2]
HEADER = "first,last,valuation,count\n"
CLEAN = HEADER + "1,2,1234.5,1200\n2,3,0.75,4\n"
ROAD = Instance.line(3, [(1, 2, Fraction("1234.5"), 1200), (2, 3, Fraction("0.75"), 4)])
EUROS = "From;To;Fare (€);Vehicles\r\n1;2;1.234,50 €;1.200\r\n2;3;0,75 €;4\r\n"
FARES = ",1,2,3\n1,0,1234.5,\n2,,9,0.75\n3\n"
PEOPLE = '"1","2","3"\n"1",0,1200,0\n"2",0,0,4\n"3",0,0,-\n'

SAME = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "cp1252": EUROS.encode("cp1252"),
    "cp1251": ("Дорога\r\n" + EUROS).encode("cp1251"),
    "old mac": CLEAN.replace("\n", "\r"),
    "decimal commas": EUROS,
    "quoted decimal commas": HEADER + '1,2,"1234,5",1.200\n2,3,"0,75",4\n',
    "dollars": HEADER + '1,2,"$1,234.50","1,200"\n2,3,$.75,4\n',
    "spaces in numbers": "from;to;budget;qty\n1;2;1\xa0234,5;1 200\n2;3;0,75;4\n",
    "apostrophes": "from;to;budget;qty\n1;2;CHF 1'234.5;1'200\n2;3;CHF 0.75;4\n",
    "other spellings": HEADER + "1.0,2.0,1.2345E+03,1.2e3\n2,3,3/4,4\n",
    "order and case": " COUNT , Valuation,Last Item,first_item\n1200,1234.5,2,1\n4,0.75,3,2\n",
    "title": 'sep=,\n"Trips, 2024"\nFrom,the depot\n\n' + CLEAN,
    "empty rows": HEADER + "\n1,2,1234.5,1200,,\n,,,\n# north\n2,3,0.75,4\n,,,\n",
    "extras": ',first,last,price,valuation,count,x\n0,1,2,9,1234.5,1200,"a\nb"\n1,2,3,9,.75,4',
    "total": CLEAN + "Total,,1235.25,1204\n",
    "nobody in a row": CLEAN + "1,1,5,0\n",
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_a_table_as_people_save_it(read, content):
    assert read(content).instance == ROAD


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "the file is empty"),
        (HEADER, "no customers below the header"),
        ("1,2,5,1\n2,3,4,1\n", "no header found"),
        (",1,2,3\n1,1,5\n2,,4\n", "row of item 3 is missing"),
        ("first,last,valuatoin\n1,1,1", "row 1: no column is named 'valuation'"),
        ("from,to,budget,fare\n1,1,1,2", r"columns 3 \('budget'\) and 4 \('fare'\)"),
        ("first,last,valuation,coutn\n1,1,1,2", "column 4 .* may or may not"),
        ("first,last,valuation,Daily trips\n1,1,1,2", "column 4 .* may or may not"),
        ("first,last,valuation,count (000s)\n1,1,1,2", "seems scaled"),
        ("1,1,5,1\n" + CLEAN, "row 1 looks like data"),
        (HEADER + '1,1,"1,250",1', "row 2, column 3 .* ambiguous: 1250 .* 1.25 "),
        ("first;last;valuation\n1;1;1.250", "row 2, column 3 .* ambiguous: 1.25 .* 1250 "),
        (HEADER + "1,1,5,1.500", "row 2, column 4 .* ambiguous"),
        ("first;last;valuation\n1;1;1,5\n1;1;2.5", "mixes decimal marks: .*row 2.*row 3"),
        (HEADER + "1,1,$1,1\n1,1,€1,1", "mixes currencies"),
        (HEADER + "1,1,2,50,7", "row 2, column 5: '7' has no header"),
        (HEADER + "\n1,1,,1", "row 3, column 3 .*empty"),
        (HEADER + "1,1,2", "row 2, column 4 .*empty"),
        (HEADER + "#REF!,1,2,1", "row 2, column 1 .*not a number"),
        (HEADER + "1,1,2²,1", "not a number"),
        (HEADER + "1,1,1 2,1", "not a number"),
        (HEADER + "1,1,5%,1", "not a number"),
        (HEADER + "1,1,1/0,1", "divides by zero"),
        (HEADER + "1,1,1,2.5", "row 2, column 4 .*not a whole number"),
        (HEADER + "1,1,1,-2", "row 2, column 4 .*negative"),
        (HEADER + "0,1,1,1", "row 2, column 1 .*count from 1"),
        (HEADER + "3,1,1,1", "row 2, column 1 .*--topology cycle"),
        (HEADER + '1,1,"1,1\n2,2,2,2', "row 2 is not valid CSV"),
        ('first,last,valuation,x\n1,1,1,"\n2,2,2,"\n', "row 2, column 4: a quote opens"),
        (b"PK\x03\x04", "save the sheet as CSV"),
        (b"\xff\xfef\x00i", "not valid utf-16"),
        (",1,2\n1,1,2\n2,3,4\n", r"row 3, column 2 .*below the diagonal.*--ends junctions"),
        (",1,2\n2,1,2\n1,0,4\n", "row 2 .*: expected item 1"),
    ],
)
def test_a_doubtful_table_is_refused_with_the_place(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("content", "decimal", "valuation"),
    [
        ("first;last;valuation\n1;1;1.250", "point", Fraction(5, 4)),
        ("first;last;valuation\n1;1;1.250", "comma", 1250),
        ("first;last;valuation\n1;1;1.250\n1;1;0,5", None, 1250),
        ("first;last;valuation\n1;1;0.250", None, Fraction(1, 4)),
        ("first,last,valuation\n1,1,1.250", None, Fraction(5, 4)),
    ],
)
def test_the_decimal_mark(read, content, decimal, valuation):
    assert read(content, decimal=decimal).instance.customers[0].valuation == valuation


def test_what_was_assumed_is_noted(read):
    file = read("first,last,valuation,Anzahl\n3,1,5,9", topology="cycle")
    assert file.instance == Instance.cycle(3, [(3, 1, 5)])
    assert "'Anzahl'; with no count" in file.notes[0]
    assert "end at item 3" in file.notes[1]


def test_the_number_of_items(read):
    assert read(CLEAN, items=7).instance.items == 7
    with pytest.raises(InputError, match=r"row 3, column 2 .*beyond the 2 items"):
        read(CLEAN, items=2)


def test_matrices(read):
    assert read(FARES, counts=PEOPLE).instance == ROAD
    assert [c.valuation for c in read(FARES).instance.customers] == [1234.5, 9, 0.75]
    assert read(",1,2\n1,,\n2,3,", topology="cycle").instance == Instance.cycle(2, [(2, 1, 3)])


@pytest.mark.parametrize(
    ("fares", "people", "message"),
    [
        (PEOPLE, FARES, "counts: row 2, column 3 .*not a whole number"),
        (FARES, PEOPLE.replace("1200,0", "1200,7"), r"input: row 2, column 4 .*blank"),
        (FARES, ",1,2\n1,1\n2", "has 3 items, and .* has 2"),
        (CLEAN, PEOPLE, "--counts goes with matrices"),
    ],
)
def test_matrices_that_do_not_fit(read, fares, people, message):
    with pytest.raises(InputError, match=message):
        read(fares, counts=people)


def test_the_examples_hold_one_road():
    examples = ROOT / "examples"
    matrices = read_instance_file(
        examples / "road_fares.csv", counts=examples / "road_vehicles.csv"
    )
    assert matrices.instance == read_instance(examples / "road.csv")
    assert matrices.instance == read_instance(examples / "road_spreadsheet.csv")


def test_matrices_written_by_r_give_the_list_of_their_trips(read):
    rng, items = Random(0), range(1, 23)
    pairs = [(i, j) for i in items for j in items if i <= j]
    trips = {pair: (rng.randint(11, 500) / 20, rng.randrange(3) * 700) for pair in pairs}

    def matrix(corner, cell):
        rows = (
            f'"{i}",' + ",".join(str(cell(*trips.get((i, j), (0, 0)))) for j in items)
            for i in items
        )
        return "\n".join([corner + ",".join(f'"{j}"' for j in items), *rows])

    listed = read(HEADER + "".join(f"{i},{j},{v},{n}\n" for (i, j), (v, n) in trips.items()))
    fares, counts = matrix('"",', lambda v, n: v), matrix('"",', lambda v, n: n)
    assert read(fares, counts=counts).instance == listed.instance
    takings = read(matrix("", lambda v, n: round(v * n))).instance
    assert takings.total_valuation == listed.instance.total_valuation
