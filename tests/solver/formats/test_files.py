import datetime
import io
import math
import random
import zipfile
from collections import Counter

import openpyxl
import pytest

from solver import InputError, read_problem
from solver.formats import problem_from_tables, problem_to_tables, read_files
from tests.solver.tiny import FILES, faults_of, files, places, problem, write_folder

SCHNEIDER = """\
StringID   Type   x      y      demand   ReadyTime  DueDate  ServiceTime
D0         d      0.0    0.0    0.0      0.0        20.0     0.0
S0         f      3.0    0.0    0.0      0.0        20.0     0.0
C1         c      3.0    4.0    10.0     2.37       8.3      1.0

Q Vehicle fuel tank capacity /60.63/
C Vehicle load capacity /200.0/
r fuel consumption rate /1.0/
g inverse refueling rate /0.49/
v average Velocity /2.0/
"""


def zipped(contents):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in contents.items():
            file.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def workbook(sheets, formats=(), merge=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for cell, number_format in dict(formats).items():
        sheet[cell].number_format = number_format
    if merge:
        sheet.merge_cells(merge)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def whole_workbook():
    return workbook({name[:-4].title(): [row.split(",") for row in text.split()] for name, text in FILES.items()})


def with_sheet(table, *rows, **options):
    return read_files(files(**{table: None}) | {f"{table}.xlsx": workbook({"Sheet1": rows}, **options)})


def test_a_folder_is_read_without_what_else_lies_in_it(tmp_path):
    folder = write_folder(tmp_path / "day")
    for name in ("plan.json", "~$requests.xlsx", ".~lock.requests.csv#", "README.txt"):
        (folder / name).write_text("not a table")
    assert read_problem(folder) == problem()


def test_a_missing_path_and_an_empty_folder_are_input_errors(tmp_path):
    assert "cannot be read" in faults_of(read_problem, tmp_path / "nowhere")[0].message
    assert "no tables" in faults_of(read_problem, tmp_path)[0].message


def test_a_zip_is_recognised_by_content_and_may_hold_a_folder():
    contents = {f"day/{name}": content for name, content in files().items()} | {"__MACOSX/day/._depots.csv": b"\0\5"}
    assert read_files({"upload": zipped(contents)}) == problem()


def test_a_zip_may_not_unpack_beyond_the_bound(monkeypatch):
    monkeypatch.setenv("VOLTPLAN_MAX_UNPACKED_MB", "1")
    (fault,) = faults_of(read_files, {"day.zip": zipped(files(travel=" " * 2**20))})
    assert "unpacks to more than" in fault.message


def test_a_workbook_is_recognised_by_content_also_inside_a_zip():
    assert read_files({"upload": whole_workbook()}) == problem()
    assert read_files({"day.zip": zipped({"day.xlsx": whole_workbook()})}) == problem()


@pytest.mark.parametrize(
    ("value", "number_format", "minutes"),
    [
        (datetime.time(8, 30), "h:mm", 510),
        (datetime.timedelta(hours=25, minutes=30), "[h]:mm", 1530),
        (1.0625, "h:mm", 1530),
        (8.3, "00.00", 510),
    ],
)
def test_a_spreadsheets_time_cell_is_a_clock_time(value, number_format, minutes):
    read = with_sheet("requests", ["id", "x", "y", "latest"], ["A", 1, 1, value], formats={"D2": number_format})
    assert read.requests[0].latest == minutes


def test_percentages_and_padded_ids_are_read_as_the_spreadsheet_shows_them():
    rows = ["id", "depot", "start_soc_pct", "fixed_cost"], [7, "D", 0.55, 1.125]
    (van,) = with_sheet("vehicles", *rows, formats={"A2": "000", "C2": "0%"}).vehicles
    assert (van.id, van.start_soc_pct, van.fixed_cost) == ("007", 55, 1.125)


def test_a_merged_cell_holds_for_all_its_rows():
    rows = ["id", "x", "y", "latest"], ["A", 1, 1, "12:00"], ["B", 1, 1], ["C", 1, 1]
    assert [request.latest for request in with_sheet("requests", *rows, merge="D2:D3").requests] == [720, 720, math.inf]


@pytest.mark.parametrize("cell", ["=2*3", "1.200"])
def test_a_formula_without_a_result_and_a_typed_number_of_two_meanings_are_refused(cell):
    faults = faults_of(with_sheet, "requests", ["id", "x", "y", "load_kg"], ["A", 1.5, 1, cell])
    assert places(faults) == [("requests.xlsx, sheet Sheet1", 2, "load_kg")]


def test_a_schneider_file_is_an_ordinary_problem():
    read = read_files({"any name": SCHNEIDER.encode()})
    (ev,), (site,), (request,) = read.vehicles, read.sites, read.requests
    assert (ev.id, ev.depot, ev.count, ev.battery_kwh, ev.capacity) == ("ev", "D0", math.inf, 60.63, {"": 200})
    assert (site.id, site.power_kw, site.closes) == ("S0", 60 / 0.49, 20)
    assert (request.id, request.earliest, request.latest, request.service_min) == ("C1", 2.37, 8.3, 1)
    assert (read.settings.speed_kmh, read.settings.fewest_vehicles, read.detour_factor) == (120, True, 1)
    assert problem_from_tables(problem_to_tables(read)) == read
    assert read_files({"c1.txt": SCHNEIDER.replace("\n", "\r\n").encode("utf-16")}) == read


def test_faults_of_a_schneider_file_use_its_own_lines_and_headings():
    broken = SCHNEIDER.replace("8.3", "1.0").replace("/0.49/", "/0/").replace("S0         f", "S0 q")
    assert set(places(faults_of(read_files, {"c1.txt": broken.encode()}))) == {
        ("c1.txt", 3, ""),
        ("c1.txt", 4, "DueDate"),
        ("c1.txt", 9, ""),
    }


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b'<?xml version="1.0"?><Workbook/>', "XML"),
        (b'{"routes": []}', "JSON"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "xls"),
        (b"PK\x03\x04 and no more", "damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (b"", "No table"),
    ],
)
def test_another_kind_of_file_is_refused_for_what_it_is(content, words):
    (fault,) = faults_of(read_files, {"upload": content})
    assert words in fault.message


def test_damaged_files_give_a_problem_or_an_input_error():
    draw, outcomes = random.Random(1), Counter()
    pieces = [b"", b",", b";", b'"', b"\n", b"\0", b"\xff", b"-", b"|", b":", b"1e308", b"nan", b"unlimited", b"/"]
    tables = files(travel="from,to,km,minutes\nD,A,1,2\n", depots="id,x,y,opens,closes\nD,0,0,08:00,900\n")
    uploads = [tables] * 6 + [{"c": SCHNEIDER.encode()}] * 2 + [{"z": zipped(tables)}, {"x": whole_workbook()}]
    for _ in range(400):
        upload = dict(draw.choice(uploads))
        for name in draw.choices(list(upload), k=2):
            at = draw.randrange(len(upload[name]))
            upload[name] = upload[name][:at] + draw.choice(pieces) + upload[name][at + draw.randrange(4) :]
        try:
            read_files(upload)
            outcomes["read"] += 1
        except InputError:
            outcomes["refused"] += 1
    assert outcomes["read"] > 0
    assert outcomes["refused"] > 200
