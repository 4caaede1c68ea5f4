"""Lists of trips between junctions, numbered or named, and under any headers."""

from itertools import permutations

import pytest

from highway_verify import InputError, Instance, read_instance

ROAD = Instance.line(2, [(1, 1, 4), (2, 2, 5), (1, 2, 7)])
NUMBERED = "1,2,4\n3,2,5\n1,3,7\n"
NAMED = "from,to,fare\nAsh,Bay,4\nCove,Bay,5\nAsh,Cove,7\n"
STOPS = "Ash\nBay\nCove\n"


def test_numbered_junctions(read):
    assert read("entry,exit,toll\n" + NUMBERED, ends="junctions").instance == ROAD
    from_zero = read("entry,exit,toll\n0,1,4\n2,1,5\n0,2,7\n1,1,9\n", ends="junctions")
    assert (from_zero.instance, from_zero.places.labels) == (ROAD, ["0 - 1", "1 - 2"])
    assert "to itself" in from_zero.notes[0]
    assert read("entry,exit,toll\n" + NUMBERED, ends="junctions", items=5).instance.items == 5
    with pytest.raises(InputError, match=r"row 3, column 1 .*--ends junctions"):
        read("entry,exit,toll\n" + NUMBERED)


@pytest.mark.parametrize(
    ("header", "rows", "noted"),
    [
        ("entry,exit,toll", "1,1,4", True),
        ("Origin Station,Destination Station,Fare", "1,2,4", True),
        ("from,to,fare", "1,2,4", True),
        ("from,to,fare", "1,1,4", False),
        ("first,last,valuation", "1,2,4", False),
        ("from_zone,to_zone,fare", "1,2,4", False),
    ],
)
def test_headers_that_suggest_junctions_get_a_note_and_still_mean_items(read, header, rows, noted):
    file = read(f"{header}\n{rows}\n")
    assert file.instance.customers[0].last == int(rows[2])
    assert any("--ends junctions" in note for note in file.notes) == noted
    assert read(f"{header}\n{rows}\n", ends="items").notes == ()


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        ("von,nach,Preis\n" + NUMBERED, "first=von,last=NACH,valuation=Preis"),
        ('A7\nvon,nach,"Preis, Pkw"\n,,EUR\n' + NUMBERED, "from=von, to=nach, fare=Preis, Pkw"),
        ("von,nach,Preis\n" + NUMBERED, {"first": 1, "last": 2, "valuation": 3}),
        (NUMBERED, "first=1,last=2,valuation=3"),
        ("from,to,2030,2031\n1,2,1,4\n3,2,1,5\n1,3,1,7\n", "valuation=2031"),
        ("from,to,fare,weight\n1,2,4,9\n3,2,5,9\n1,3,7,9\n", "count=none"),
        ("from,to,fare,price\n1,2,9,4\n3,2,9,5\n1,3,9,7\n", "valuation=price"),
    ],
)
def test_any_headers(read, content, columns):
    assert read(content, columns=columns, ends="junctions").instance == ROAD


@pytest.mark.parametrize(
    "stops",
    [
        STOPS,
        "Station\r\n# north to south\r\n ash \r\n\r\nBAY,\r\nCove".encode("utf-16"),
        '"Ash"\n"Bay"\n"Cove"\n',
    ],
)
def test_named_pairs(read, stops):
    dressed = NAMED + "Bay,Bay,-\nBay,Ash,\nAsh,Total,11\n* Cars only; from 1 May 2031\n"
    assert read(NAMED, stops=stops).instance == read(dressed, stops=stops).instance == ROAD


def test_a_comma_in_every_name_is_no_link(read):
    file = read('from,to,fare\n"Ash, OR","Bay, OR",4\n', stops="Ash, OR\nBay, OR\n")
    assert (file.instance.topology, file.places.labels) == ("line", ["Ash, OR - Bay, OR"])


@pytest.mark.parametrize("between", [",", ";", "\t", " - ", " "])
def test_the_links_of_a_tree(read, between):
    links = "Links\nfrom,to\nHub,Ash\nHub,Bay\nCove,Hub\n".replace(",", between)
    file = read(NAMED, stops=links)
    assert file.instance == Instance.tree(
        [(1, 2), (1, 3), (4, 1)], [(2, 3, 4), (4, 3, 5), (2, 4, 7)]
    )
    assert file.places.labels == ["Hub - Ash", "Hub - Bay", "Cove - Hub"]
    assert read(NAMED, stops=links, ends="items").instance.priced == "vertices"


def test_a_cycle_is_travelled_forward_or_the_shorter_way(read):
    for stops in (STOPS, STOPS + "Ash\n"):
        forward = read(NAMED, stops=stops, topology="cycle")
        assert forward.instance == Instance.cycle(3, [(1, 1, 4), (3, 1, 5), (1, 2, 7)])
        assert (forward.places.labels[-1], "--way" in forward.notes[0]) == ("Cove - Ash", True)
    shorter = read(NAMED, stops=STOPS, topology="cycle", way="shorter")
    assert shorter.instance == Instance.cycle(3, [(1, 1, 4), (2, 2, 5), (3, 3, 7)])


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (NAMED, {}, "row 2, column 1 .*'Ash' is a name.*--stops"),
        ("entry,exit,toll\n1,2A,4\n", {"ends": "junctions"}, "'2A' is a name.*--stops"),
        (NAMED, {"stops": "Ash\nBay\nCave\n"}, r"row 3, .*'Cove' is not .*is it 'Cave'"),
        (NAMED, {"stops": STOPS + "Ash\n"}, "--topology cycle"),
        (NAMED, {"stops": STOPS + "Bay\n"}, "lines 2 and 4 are both 'Bay'"),
        (NAMED, {"stops": "Ash,Bay\nBay,Cove\nCove,Ash\n"}, "line 3: .*no loop"),
        (NAMED, {"stops": "Ash,0\nBay,12\nCove,30\n"}, "no links join 'Bay' to 'Ash'"),
        (NAMED, {"stops": "Ash,Bay\nCove\n"}, "line 2 should have two names"),
        (NAMED, {"stops": STOPS, "topology": "tree"}, "two places a line"),
        (NAMED, {"stops": "Ash,Bay\nBay,Cove\n", "topology": "line"}, "links of a tree"),
        (NAMED + "Ash;Bay;3\n", {"stops": STOPS}, "row 5, column 1"),
        ("from,to,fare,count\nAsh,Bay,-,3\n", {"stops": STOPS}, "column 3 .*not a number"),
        ("von,nach,Preis\n" + NUMBERED, {}, "row 1: .*--columns first=von,last=nach,valuation=Pr"),
        ("a,b,c\nAsh,Bay,4\nAsh,Cove,7\nBay,Cove,5\n", {}, "row 1: .*'a', 'b', 'c'"),
        ("from_zone,to_zone,amount\n1,1,2\n2,2,2\n1,2,3\n", {}, "row 1: .*valuation=amount"),
        (NAMED, {"columns": "valuation=fares"}, r"names 'fares' \(is it 'fare'\?\)"),
        (NAMED, {"columns": "first=to,last=to"}, "one column for two"),
        (NAMED, {"columns": "colour=red"}, "'colour' does not fit"),
        (NAMED, {"ends": "stations"}, "not one of items, junctions"),
        (NAMED, {"way": "shorter"}, "--way goes with --topology cycle"),
        (NAMED, {"sheet": "Cars"}, "--sheet goes with an .xlsx"),
        ('{"topology": "line"}', {"ends": "junctions"}, "--ends goes with a table"),
    ],
)
def test_a_refusal_names_the_cause_and_the_option(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **options)


def test_read_instance_takes_the_options_and_passes_on_the_notes(tmp_path):
    (trips := tmp_path / "trips.csv").write_text(NAMED.replace("fare", "Preis") + "Bay,Bay,1\n")
    (stops := tmp_path / "stops.txt").write_text(STOPS)
    notes = []
    assert read_instance(trips, stops=stops, columns="valuation=Preis", note=notes.append) == ROAD
    assert len(notes) == 1


def test_a_list_is_no_matrix_in_any_order_of_its_columns(read):
    rows = [
        ["Entry Plaza", "Exit Plaza", "Toll", "Vehicles", "Remarks"],
        ["Ash", "Bay", "4", "1", "checked"],
        ["Cove", "Bay", "5", "1", "checked"],
        ["Ash", "Cove", "7", "1", "checked"],
    ]
    for order in (*permutations(range(3)), *permutations(range(4)), *permutations(range(5))):
        text = "\n".join(",".join(row[i] for i in order) for row in rows)
        assert read(text, stops=STOPS).instance == ROAD, order
