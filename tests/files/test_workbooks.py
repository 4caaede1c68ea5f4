import re
from fractions import Fraction
from io import BytesIO
from zipfile import ZipFile

import pytest
from openpyxl import Workbook

from highway_verify import InputError, Instance

FARES = [[None, "Ash", 12, "Cove"], ["Ash", None, 0.1 + 0.2, 1.125], [12, "-", None, 1]]
COUNTS = [[None, "Cove", "Ash"], ["Ash", 1200], ["Cove", None, "1,300"]]
ROAD = Instance.line(2, [(1, 1, Fraction(3, 10)), (1, 2, Fraction(9, 8)), (2, 2, 1)])


def workbook(merged=(), hidden=(), **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(data := BytesIO())
    return data.getvalue()


def with_result(data, result):
    """The workbook as a spreadsheet saves it, with the result of its formula."""
    with ZipFile(BytesIO(data)) as old, ZipFile(saved := BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(
                name, re.sub(rb"</f><v ?(/>|></v>)", b"</f><v>%d</v>" % result, old.read(name))
            )
    return saved.getvalue()


@pytest.mark.parametrize("decimal", [None, "point", "comma"])
def test_numbers_are_read_as_a_spreadsheet_shows_them(read, decimal):
    titled = [[], [None, "Tolls in 2031"], *([None, *row] for row in FARES)]
    assert read(workbook(["B2:E2"], Cars=titled), decimal=decimal).instance == ROAD


def test_the_sheet_is_chosen_only_if_there_is_no_choice(read):
    book = workbook(hidden=["Old"], About=[["Made up", 2031]], Old=COUNTS, Cars=FARES)
    assert (read(book).instance, "'Cars'" in read(book).notes[0]) == (ROAD, True)
    both = workbook(Cars=FARES, Traffic=COUNTS)
    with pytest.raises(InputError, match="choose with --sheet among 'Cars', 'Traffic'"):
        read(both)
    with pytest.raises(InputError, match="choose with --counts-sheet"):
        read(both, sheet="Cars", counts=both)
    with pytest.raises(InputError, match="no sheet 'Vans'"):
        read(both, sheet="Vans")
    found = read(both, sheet="cars", counts=both, counts_sheet="Traffic").instance
    assert [c.count for c in found.customers] == [1200, 1300]


def test_merged_cells_hold_for_each_trip(read):
    rows = [["from", "to", "fare"], ["Ash", "Bay", 2], [None, "Cove", None]]
    file = read(workbook(["A2:A3", "C2:C3"], Cars=rows), stops="Ash\nBay\nCove")
    assert file.instance == Instance.line(2, [(1, 1, 2), (1, 2, 2)])
    assert "C2:C3" in file.notes[0]


def test_a_formula_needs_its_saved_result(read):
    book = workbook(Cars=[*FARES[:2], [12, None, None, "=2-1"]])
    assert read(with_result(book, 1)).instance == ROAD
    with pytest.raises(InputError, match=r"row 3, column 4 .*formula with no saved result"):
        read(book)


def test_a_damaged_workbook(read):
    with pytest.raises(InputError, match=r"no readable \.xlsx"):
        read(workbook(Cars=FARES)[:-99])
