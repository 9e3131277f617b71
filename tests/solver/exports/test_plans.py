import json
from dataclasses import replace
from datetime import timedelta

import pytest

from solver import Leg, Place, Plan, Request, Route, Unserved, read_plan
from solver.exports import export
from solver.exports.geojson import plan_geojson
from solver.exports.schedule import make_schedule
from tests.solver import shuttle
from tests.solver.exports.reading import FORMULAS, MARKUP, Page, csv_rows, formulas_in_csv, worksheets
from tests.solver.tiny import PLAN, REQUEST, STOPS, faults_of, problem, stop

FAR = Request(id="far", name="Island", place=Place(x=-400, y=0))
WITH_UNSERVED = problem(requests=[REQUEST, FAR]), replace(PLAN, unserved=[Unserved(id="far", reason="Too far.")])


@pytest.fixture
def exported(tmp_path):
    def write(suffix, problem, plan, title=""):
        export(problem, path := tmp_path / f"plan{suffix}", plan=plan, title=title)
        return path.read_bytes()

    return write


def with_stops(*stops):
    return replace(PLAN, routes=[Route(vehicle="van", stops=stops)])


def on_globe():
    places = {"depot": (52, 7), "request": (52.1, 7.2), "site": (52.3, -7.4)}
    return problem(**{row: {"place": Place(lat=lat, lon=lon)} for row, (lat, lon) in places.items()})


def test_a_sheet_of_deliveries_says_what_to_do_where_and_when(exported):
    page = Page(exported(".html", problem(request={"name": "Mill", "latest": 90}), PLAN))
    assert [row[:-2] + row[-1:] for row in page.rows] == [
        ["00:00", "Leave", "D", "100%"],
        [
            "00:40",
            "Stop 1",
            "Deliver 30 kg",
            "Mill",
            "A",
            "Window until 01:30",
            "Leave 00:50",
            "40.0 km, 40 min to get here",
            "33%",
        ],
        ["01:00", "Charge 32 minutes, to 59%", "S", "10.0 km, 10 min to get here", "17%"],
        ["02:02", "Finish", "D", "30.0 km, 30 min to get here", "8%"],
    ]
    assert {"Route 1, van", "80.0 km", "1 stop, 1 charge", "30 kg", "Straight lines at 60 km/h."} <= set(page.texts)


def test_a_sheet_of_rides_says_who_is_on_board(exported):
    rows = Page(exported(".html", shuttle.problem(ann={"name": "Ann Lee"}), shuttle.plan())).rows
    assert [row[2:4] for row in rows[1:5]] == [
        ["Pick up", "Ann Lee"],
        ["Pick up", "bob"],
        ["Drop off", "Ann Lee"],
        ["Drop off", "bob"],
    ]
    riders = [text.partition(": ")[2] for row in rows for text in row if text.startswith("Then on board")]
    assert riders == ["Ann Lee; bob", "bob"]
    assert "x 30, y 0" in rows[3]
    assert rows[5][:3] == ["00:44", "Swap the battery", "S"]


@pytest.mark.parametrize(
    ("minutes", "kwh", "text"),
    [
        (22.000001, 8.880001, "Charge 22 minutes, to 74%"),
        (21.2, 8.8, "Charge 22 minutes, to 74%"),
        (0.2, 12.0005, "Charge 1 minute, to 100%"),
    ],
)
def test_charging_is_rounded_up_but_not_for_noise(exported, minutes, kwh, text):
    plan = with_stops(*STOPS[:2], stop("charge", "S", 60, 60 + minutes, 2, kwh), STOPS[3])
    assert text in Page(exported(".html", problem(), plan)).texts


def test_a_sheet_shows_waiting_and_the_next_day(exported):
    plan = with_stops(STOPS[0], replace(STOPS[1], start_min=1515, depart_min=1525), *STOPS[2:])
    row = Page(exported(".html", problem(), plan)).rows[1]
    assert row[0] == "01:15 +1"
    assert "Arrive 00:40, wait 24 h 35 min" in row


def test_a_vehicle_without_a_battery_has_no_such_column(exported):
    plain = problem(van={"battery_kwh": float("inf"), "consumption_kwh_per_km": None})
    plan = with_stops(*(replace(one, arrive_kwh=None, depart_kwh=None) for one in STOPS if one.kind != "charge"))
    assert "Battery" not in Page(exported(".html", plain, plan)).texts


def test_each_route_of_one_kind_of_vehicle_has_a_sheet_of_its_own(exported):
    page = Page(exported(".html", problem(van={"name": "Van", "count": 2}), replace(PLAN, routes=PLAN.routes * 2)))
    assert page.tags.count("section") == 2
    assert {"Route 1, Van 1", "Route 2, Van 2"} <= set(page.texts)


def test_a_place_on_the_globe_links_to_directions(exported):
    assert Page(exported(".html", on_globe(), PLAN)).links[2].endswith("destination=52.30000,-7.40000")


def test_the_csv_has_a_row_for_each_stop_and_unserved_request(exported):
    rows = csv_rows(exported(".csv", *WITH_UNSERVED))
    columns = ("route", "kind", "id", "arrive", "depart_min", "leg_km", "depart_soc_pct", "load_kg", "x", "reason")
    assert [tuple(map(row.get, columns)) for row in rows] == [
        ("1", "start", "D", "00:00", "0", "0", "100", "", "0", ""),
        ("1", "delivery", "A", "00:40", "50", "40", "33.33", "30", "40", ""),
        ("1", "charge", "S", "01:00", "92", "10", "58.33", "", "30", ""),
        ("1", "end", "D", "02:02", "122", "30", "8.33", "", "0", ""),
        ("", "unserved", "far", "", "", "", "", "", "-400", "Too far."),
    ]


def test_the_workbook_holds_numbers_and_times_that_can_be_added_up(exported):
    sheets = worksheets(exported(".xlsx", *WITH_UNSERVED))
    assert list(sheets) == ["Summary", "Routes", "Stops", "Sites", "Unserved"]
    assert {"key": "cost", "value": 212} in sheets["Summary"]
    assert sum(row["leg_km"] for row in sheets["Stops"]) == sheets["Routes"][0]["km"] == 80
    assert sheets["Routes"][0]["end"] == timedelta(minutes=122)
    assert (sheets["Sites"][0]["charged_kwh"], sheets["Unserved"][0]["name"]) == (5, "Island")


def test_the_workbook_lists_rides(exported):
    rides = worksheets(exported(".xlsx", shuttle.problem(), shuttle.plan()))["Rides"]
    assert [(ride["id"], ride["ride_min"], ride["excess_min"], ride["limit_min"]) for ride in rides] == [
        ("ann", 21, 1, None),
        ("bob", 21, 1, None),
    ]


def test_geojson_puts_longitude_first(exported):
    route, *points = json.loads(exported(".geojson", on_globe(), PLAN))["features"]
    assert route["geometry"] == {"type": "LineString", "coordinates": [[7, 52], [7.2, 52.1], [-7.4, 52.3], [7, 52]]}
    assert [point["geometry"]["coordinates"] for point in points] == route["geometry"]["coordinates"]
    assert points[2]["properties"]["depart"] == "01:32"


def test_geojson_follows_the_drawn_lines_that_it_is_given():
    lines = [[[(52, 7), (52.05, 7.15), (52.1, 7.2)], [], [(53, 0)]]]
    drawn = json.loads(plan_geojson(make_schedule(on_globe(), PLAN, lines=lines, distances="By road")))
    corners = [[7, 52], [7.15, 52.05], [7.2, 52.1], [-7.4, 52.3], [0, 53], [7, 52]]
    assert (drawn["features"][0]["geometry"]["coordinates"], drawn["distances"]) == (corners, "By road")


def test_geojson_has_the_unserved_and_a_line_even_for_a_route_that_never_moves(exported):
    plan = replace(WITH_UNSERVED[1], routes=with_stops(STOPS[0], STOPS[-1]).routes)
    collection = json.loads(exported(".geojson", WITH_UNSERVED[0], plan))
    assert collection["features"][0]["geometry"]["coordinates"] == [[0, 0], [0, 0]]
    assert (collection["features"][-1]["properties"]["reason"], collection["on_globe"]) == ("Too far.", False)


def test_json_is_the_plan_file(exported, tmp_path):
    exported(".JSON", problem(), PLAN)
    assert read_plan(tmp_path / "plan.JSON") == PLAN


@pytest.mark.parametrize(
    ("known", "text"),
    [(1, "Straight lines at 60 km/h, with 1 leg from the travel table"), (3, "Distances from the travel table")],
)
def test_an_export_says_which_distances_the_routes_use(exported, known, text):
    trips = [("depot:D", "request:A"), ("request:A", "site:S"), ("site:S", "depot:D")]
    legs = [Leg(origin=origin, destination=destination, km=9, minutes=9) for origin, destination in trips[:known]]
    assert csv_rows(exported(".csv", problem(travel=legs), PLAN))[0]["distances"] == text


def test_a_plan_without_routes_can_be_exported(exported):
    nothing = problem(requests=[]), Plan(objective=0, routes=[])
    assert "This plan has no routes." in Page(exported(".html", *nothing)).texts
    assert csv_rows(exported(".csv", *nothing)) == json.loads(exported(".geojson", *nothing))["features"] == []
    assert list(worksheets(exported(".xlsx", *nothing))) == ["Summary"]


@pytest.mark.parametrize("text", [MARKUP, "</title></style><script>alert(1)</script>", "#N/A", *FORMULAS])
def test_users_text_stays_text_in_every_format(exported, text):
    named = {"name": text}
    hostile = problem(
        depot=named | {"company": text},
        van=named | {"capacity": {"kg": 100}},
        site=named,
        requests=[replace(REQUEST, name=text), replace(FAR, id=text)],
    )
    plan = replace(PLAN, unserved=[Unserved(id=text, reason=text)])
    page, table, book, drawn = (
        exported(suffix, hostile, plan, text) for suffix in (".html", ".csv", ".xlsx", ".geojson")
    )
    assert not {"img", "script"} & set(Page(page).tags)
    assert all(text in row for row in Page(page).rows)
    assert formulas_in_csv(table) == []
    assert csv_rows(table)[1]["name"].replace("'", "") == text
    assert {row["name"] for row in worksheets(book)["Stops"]} == {text}
    assert b"<" not in drawn
    assert json.loads(drawn)["features"][-1]["properties"]["id"] == text


def test_characters_that_a_workbook_cannot_hold_are_replaced(exported):
    sheets = worksheets(exported(".xlsx", problem(request={"name": "a\x07\ud800b"}), PLAN))
    assert sheets["Stops"][1]["name"] == "a\ufffd\ufffdb"


def test_an_unknown_suffix_is_refused_with_the_known_ones(tmp_path):
    (fault,) = faults_of(export, problem(), tmp_path / "plan.pdf", plan=PLAN)
    assert fault.remedy == "End it in .csv, .xlsx, .geojson, .json or .html."
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("plan", [shuttle.plan(), WITH_UNSERVED[1], with_stops(), with_stops(*shuttle.STOPS)])
def test_another_problems_plan_is_refused(tmp_path, plan):
    assert faults_of(export, problem(), tmp_path / "plan.csv", plan=plan)
