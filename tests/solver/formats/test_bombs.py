"""Small files that would take much memory are refused before they do."""

import io
import struct
import tracemalloc
import zipfile
import zlib

import pytest

from solver import read_plan, read_problem
from solver.cli import main
from solver.formats import preview_files, read_files
from tests.solver.formats.test_charger_lists import AFDC, BOSTON
from tests.solver.formats.test_files import SCHNEIDER, workbook, zipped
from tests.solver.formats.test_ride_benchmarks import EADARP, MATRIX
from tests.solver.formats.test_vrprep import INSTANCE
from tests.solver.tiny import faults_of, files, problem, write_folder

MB = 2**20
MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
SHEET, STRINGS = "xl/worksheets/sheet1.xml", "xl/sharedStrings.xml"
LAUGHS = '<!DOCTYPE a [<!ENTITY a0 "ha">' + "".join(f'<!ENTITY a{n + 1} "{f"&a{n};" * 10}">' for n in range(9)) + "]>"
HEADER = '<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c></row>'
ROW = "<row><c><v>7</v></c><c><v>1</v></c><c><v>2</v></c></row>"
REPEATED_STATION = EADARP.replace("\n7\n30", "\n" + "7 " * 5000 + "\n30").replace("0.055", "1 " * 5000)


def sheet(rows, before=""):
    return f"<worksheet {MAIN}>{before}<sheetData>{HEADER}{rows}</sheetData></worksheet>"


def strings(more=""):
    return f"<sst {MAIN}><si><t>id</t></si><si><t>x</t></si><si><t>y</t></si>{more}</sst>"


def parts(changed):
    with zipfile.ZipFile(io.BytesIO(workbook({"requests": [["id"]]}))) as book:
        found = {name: book.read(name) for name in book.namelist()}
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    listed = f'<Override PartName="/{STRINGS}" ContentType="{kind}"/></Types>'.encode()
    found["[Content_Types].xml"] = found["[Content_Types].xml"].replace(b"</Types>", listed)
    return found | {SHEET: sheet(ROW), STRINGS: strings()} | changed


def book(changed):
    return files(requests=None) | {"day.xlsx": zipped(parts(changed))}


def understated(contents, name, head):
    """A zip whose last member claims to be only `head`, with the checksum to match, and goes on for 64 MB."""
    others = {other: content for other, content in contents.items() if other != name}
    packed = bytearray(zipped(others | {name: head + b" " * 64 * MB}))
    entry = packed.rindex(b"PK\x01\x02")
    struct.pack_into("<I", packed, entry + 16, zlib.crc32(head))
    struct.pack_into("<I", packed, entry + 24, len(head))
    return bytes(packed)


def within(most_mb, function, *arguments):
    tracemalloc.start()
    try:
        result = function(*arguments)
        assert tracemalloc.get_traced_memory()[1] < most_mb * MB
    finally:
        tracemalloc.stop()
    return result


@pytest.fixture(autouse=True)
def lowered(monkeypatch):
    """So that the files can be small. Whatever is imported on first use is imported before memory is measured."""
    for name, value in {"UNPACKED_MB": 12, "ROWS": 1000, "CELLS": 100_000, "BENCHMARK_MB": 1}.items():
        monkeypatch.setenv(f"VOLTPLAN_MAX_{name}", str(value))
    assert [request.id for request in read_files(book({})).requests] == ["7"]


BOMBS = {
    "zip": (lambda: {"a.zip": zipped({"a.csv": " " * 50 * MB})}, "unpacks to more than 12 MB"),
    "zips together": (lambda: {f"{n}.zip": zipped({"a.bin": bytes(7 * MB)}) for n in range(9)}, "unpacks to more"),
    "nested": (lambda: {"a.zip": zipped({"b.xlsx": zipped({"c": bytes(50 * MB)})})}, "unpacks to more"),
    "zip in a zip": (lambda: {"a.zip": zipped({"b.csv": zipped({"c.csv": zipped({})})})}, "zip inside a zip"),
    "members": (lambda: {"a.zip": zipped({f"{n}/": "" for n in range(2001)})}, "more than 2,000 files"),
    "rows": (lambda: files(travel="from,to\n" + "D,A\n" * 40_000), "more than 1,000 rows"),
    "empty lines": (lambda: files(travel="\r" * 5 * MB), "more than 100,000 cells"),
    "one long line": (lambda: files(travel="from,to" + "," * 5 * MB), "more than 100,000 cells"),
    "a wide line": (lambda: files(travel="from,to\nD" + ",A" * 2**14), "more than 16,384 cells"),
    "a wide row": (lambda: files(travel="from,to\nD" + ',"\n"' * 2**14), "more than 16,384 cells"),
    "columns": (lambda: files(requests="id,x,y" + "".join(f",load_{n}" for n in range(998))), "1,001 columns"),
    "benchmark": (lambda: {"c.txt": (SCHNEIDER + "1 " * MB).encode()}, "more than 1 MB"),
    "stations listed often": (
        lambda: {"u.txt": (REPEATED_STATION + MATRIX).encode()},
        "rows, but may have 1,000",
    ),
    "entities": (lambda: {"a.xml": f"{LAUGHS}<instance>&a9;</instance>".encode()}, "defines entities"),
    "entities in a sheet": (lambda: book({SHEET: LAUGHS + sheet("&a9;")}), "damaged"),
    "entities in strings": (lambda: book({STRINGS: LAUGHS + strings("<si><t>&a9;</t></si>")}), "damaged"),
    "styles": (lambda: book({"xl/styles.xml": f"<styleSheet {MAIN}>{'<a/>' * 2 * MB}</styleSheet>"}), "far more"),
    "shared strings": (lambda: book({STRINGS: strings("<si/>" * MB)}), "far more styles, texts"),
    "cells in a row": (lambda: book({SHEET: sheet(f"<row>{'<c/>' * 2 * MB}</row>")}), "more than 100,000 cells"),
    "rows in a sheet": (lambda: book({SHEET: sheet(ROW * 1000)}), "more than 1,000 rows"),
    "far cells": (lambda: book({SHEET: sheet('<row><c r="IV1"><v>1</v></c></row>' * 900)}), "100,000 cells"),
    "one string in every cell": (
        lambda: book({STRINGS: strings(f"<si><t>{'x' * MB}</t></si>"), SHEET: sheet(HEADER.replace("2", "3") * 900)}),
        "more than 12 MB of text",
    ),
}


@pytest.mark.parametrize("name", BOMBS)
def test_a_bomb_is_refused_in_little_memory(name):
    make, words = BOMBS[name]
    upload = make()
    faults = within(30, faults_of, read_files, upload)
    assert words in faults[0].message
    assert preview_files(upload).faults == faults


def test_a_flood_of_tags_is_refused(monkeypatch):
    monkeypatch.delenv("VOLTPLAN_MAX_BENCHMARK_MB")
    flooded = INSTANCE.replace("<euclidean/>", "<a>" * 2_000_000).encode()
    assert "more than 2,000,000 tags" in within(30, faults_of, read_files, {"a.xml": flooded})[0].message


def test_a_member_is_not_inflated_past_the_size_that_it_claims():
    lying = understated(files(), "requests.csv", files()["requests.csv"])
    assert within(5, read_files, {"day.zip": lying}) == problem()
    lying = understated(parts({}), "xl/styles.xml", parts({})["xl/styles.xml"])
    assert len(within(5, read_files, files(requests=None) | {"day.xlsx": lying}).requests) == 1


def test_huge_dimensions_and_a_stray_cell_in_the_last_corner_cost_nothing():
    stray = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
    upload = book({SHEET: sheet(ROW + stray, before='<dimension ref="A1:XFD1048576"/>')})
    assert within(5, read_files, upload) == read_files(book({}))


def test_a_sheet_longer_than_one_piece_of_parsing_loses_no_row():
    rows = "".join(ROW.replace("7", str(number)) + " " * 500 for number in range(900))
    assert [row.id for row in read_files(book({SHEET: sheet(rows)})).requests] == list(map(str, range(900)))
    assert "damaged" in faults_of(read_files, book({SHEET: sheet(rows)[:-200_000]}))[0].message


def test_the_empty_rows_that_a_spreadsheet_saves_do_not_count_as_rows():
    assert read_files(files(depots="id,x,y\nD,0,0\n" + ',"", \n' * 5000)) == problem()


@pytest.mark.parametrize(("table", "variable"), [("requests", "REQUESTS"), ("depots", "OTHER_ROWS")])
def test_a_table_may_reach_its_limit_but_not_pass_it(monkeypatch, table, variable):
    monkeypatch.setenv(f"VOLTPLAN_MAX_{variable}", "2")
    two = "id,x,y\nD,0,0\nE,1,1\n"
    assert len(getattr(read_files(files(**{table: two})), table)) == 2
    (fault,) = faults_of(read_files, files(**{table: two + "F,2,2\n"}))
    assert str(fault).startswith(f"{table}.csv: The table has 3 rows, but may have 2.")
    assert f"VOLTPLAN_MAX_{variable}" in fault.remedy


def test_only_the_public_chargers_near_the_scenario_count_as_sites(monkeypatch):
    monkeypatch.setenv("VOLTPLAN_MAX_SITES", "2")
    assert len(read_files(BOSTON | {"list.csv": AFDC}).sites) == 2
    monkeypatch.setenv("VOLTPLAN_MAX_SITES", "1")
    assert faults_of(read_files, BOSTON | {"list.csv": AFDC})[0].message == "The table has 2 rows, but may have 1."


@pytest.mark.parametrize("cell", ["far", "-1"])
def test_reading_stops_at_a_flood_of_faults(monkeypatch, cell):
    for module in ("allowance", "findings"):
        monkeypatch.setattr(f"solver.formats.{module}.MOST_FAULTS", 10)
    *faults, last = faults_of(read_files, files(travel="from,to,km,minutes\n" + f"D,A,{cell},1\n" * 50))
    assert [fault.row for fault in faults] == list(range(2, 12))
    assert last.message == "The reading stopped after 10 faults."


def test_the_commands_do_not_read_an_endless_file(tmp_path, capsys):
    endless = write_folder(tmp_path / "day") / "travel.csv"
    with endless.open("wb") as file:
        file.truncate(100 * MB)
    for read, path in ((read_problem, endless.parent), (read_plan, endless)):
        assert "more than 12 MB" in within(20, faults_of, read, path)[0].message
    assert main(["solve", str(endless.parent)], "voltplan") == 2
    assert "VOLTPLAN_MAX_UNPACKED_MB" in capsys.readouterr().err
