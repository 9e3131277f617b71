import pytest

import solver
from solver import Place
from solver.formats import Choices, preview_files, read_files
from solver.siting.document import study_to_dict
from solver.siting.spreadsheet import study_to_csv
from tests.solver.siting.valley import valley
from tests.solver.tiny import files

BASE = {"depots": [{"id": "D", "lat": "48,1", "lon": "11,5"}], "vehicles": [{"id": "van", "depot": "D"}]}


def stops(text):
    return {"monday.csv": text if isinstance(text, bytes) else text.encode()}


def answered(text, question, answer):
    """The first request, once the one question that holds the preview back has this answer."""
    preview = preview_files(stops(text), base=BASE)
    assert [(asked.id, asked.answer) for asked in preview.questions] == [(question, None)]
    assert not preview.is_ready
    assert answer in preview.questions[0].options
    choices = Choices(answers={question: answer})
    assert preview_files(stops(text), base=BASE, choices=choices).is_ready
    return read_files(stops(text), base=BASE, choices=choices).requests[0]


def test_one_list_of_stops_is_shown_with_what_it_lacks():
    preview = preview_files(stops("Nr,Latitude,lng,service,phone\n7,48.2,11.6,5,555\n8,,,,\n"))
    (sheet,) = preview.sheets
    assert (sheet.table, sheet.rows, preview.missing) == ("requests", 2, ("depots", "vehicles"))
    assert [(column.heading, column.column, column.suggestion, column.samples) for column in sheet.columns] == [
        ("Nr", "id", None, ("7", "8")),
        ("Latitude", "lat", None, ("48.2",)),
        ("lng", "lon", None, ("11.6",)),
        ("service", None, "service_min", ("5",)),
        ("phone", "", "name", ("555",)),
    ]
    assert [(mark.id, mark.position) for mark in preview.marks] == [("7", (48.2, 11.6))]


def test_choices_give_meaning_to_a_file_with_no_known_heading():
    upload = stops("Klient;Szer;Dł;Waga;Waga\nA;48,2;11,6;4;9\n")
    meanings = {"Klient": "id", "Szer": "lat", "Dł": "lon", "Waga (column 5)": "load_kg"}
    choices = Choices(tables={"monday.csv": "requests"}, columns={"monday.csv": meanings})
    (request,) = read_files(upload, base=BASE, choices=choices).requests
    assert (request.id, request.place, request.load) == ("A", Place(lat=48.2, lon=11.6), {"kg": 9})


def test_a_known_column_can_be_left_out():
    choices = Choices(columns={"monday.csv": {"latest": ""}})
    preview = preview_files(stops("id,lat,lon,latest\nA,48.2,11.6,soon\n"), base=BASE, choices=choices)
    assert (preview.is_ready, preview.sheets[0].columns[-1].column) == (True, "")


@pytest.mark.parametrize(
    "choices",
    [
        Choices(tables={"monday.csv": "stops"}),
        Choices(columns={"monday.csv": {"note": "colour"}}),
        Choices(columns={"monday.csv": {"note": "lat+lon"}}),
    ],
)
def test_a_choice_that_cannot_be_followed_is_a_fault(choices):
    assert preview_files(stops("id,lat,lon,note\nA,48.2,11.6,x\n"), base=BASE, choices=choices).faults


@pytest.mark.parametrize(
    ("cell", "answer", "minutes"),
    [("8", "hours", 480), ("8", "minutes", 8), ("8.30", "clock", 510), ("8.30", "hours", 498), ("0.375", "days", 540)],
)
def test_a_small_bare_time_is_asked_about(cell, answer, minutes):
    assert answered(f"id,lat,lon,latest\nA,48.2,11.6,{cell}\n", "time_unit", answer).latest == pytest.approx(minutes)


def test_a_window_that_seems_to_cross_midnight_is_asked_about():
    request = answered("id,lat,lon,earliest,latest\nA,48.2,11.6,22:00,01:30\n", "midnight", "next_day")
    assert (request.earliest, request.latest) == (1320, 1530)


@pytest.mark.parametrize(("answer", "amount"), [("thousands", 1200), ("decimals", 1.2)])
def test_a_mark_for_thousands_or_decimals_is_asked_about(answer, amount):
    assert answered("id;lat;lon;load\nA;48,2;11,6;1.200\n", "point:monday.csv", answer).load == {"": amount}


def test_a_code_page_that_cannot_be_told_is_asked_about():
    text = "id,name,lat,lon\nA,Дом,48.2,11.6\n".encode("cp1251")
    assert answered(text, "encoding:monday.csv", "cp1251").name == "Дом"


@pytest.mark.parametrize(
    ("answer", "place"), [("swap", Place(lat=48.2, lon=11.6)), ("keep", Place(lat=11.6, lon=48.2))]
)
def test_a_place_that_looks_swapped_is_asked_about(answer, place):
    assert answered("id,lat,lon\nA,11.6,48.2\nB,48.3,11.4\n", "swapped", answer).place == place


@pytest.mark.parametrize("row", ["7.6,51.9", "-71.06,42.36", "-122.4,37.8"])
def test_places_at_sea_on_ice_or_off_the_globe_look_swapped_with_nothing_to_compare(row):
    assert [question.id for question in preview_files(stops(f"id,lat,lon\nA,{row}\n")).questions] == ["swapped"]


def test_the_depot_can_be_the_one_that_is_swapped():
    upload = files(sites=None, depots="id,lat,lon\nD,11.5,48.1\n", requests="id,lat,lon\nA,48.2,11.6\n")
    problem = read_files(upload, choices=Choices(answers={"swapped": "swap_others"}))
    assert (problem.depots[0].place.lat, problem.requests[0].place.lat) == (48.1, 48.2)


def test_without_a_preview_a_swapped_place_gets_a_notice_and_a_distant_one_does_not():
    notices = []
    upload = {"requests.csv": b"id,lat,lon\nfar,53.5,10\nodd,11.6,48.2\n"}
    assert read_files(upload, base=BASE, on_notice=notices.append).requests[1].place.lat == 11.6
    assert [(notice.id, notice.column) for notice in notices] == [("odd", "lat")]


@pytest.mark.parametrize("name", ["report.csv", "new-sites-study.csv"])
def test_a_studys_report_beside_the_tables_is_not_taken_for_sites(name):
    report = study_to_csv(study_to_dict(valley(), solver.study(valley(), solver.StudyOptions(iterations=0))))
    notices = []
    assert read_files(files(sites=None) | {name: report}, on_notice=notices.append).sites == ()
    assert [notice.message for notice in notices] == ["Ignored: this is the report of a siting study."]
