import pytest

from solver import Place, Request, Settings, Vehicle
from solver.formats import problem_from_tables, problem_to_tables, read_files
from tests.solver.tiny import faults_of

CORDEAU = "2 1 480 3 30\n0 0 0 0 0 0 500\n1 1.5 2 3 1 0 1440\n2 4 6 3 -1 10 20\n"
EADARP = """1 1 1 1 1 2 100
1 1.5 2 3 1 0 1440
2 4 6 3 -1 10 20
3 0 0 0 0 0 100
4 0 0 0 0 0 100
5 0 0 0 0 0 100
6 1 1 0 0 0 100
7 2 2 0 0 0 100
3
4
5
6
7
30
3
7
14
0.7
0.055
0.05
0.75 0.25
"""
# From node 2 to node 5 it is 25, and back 52.
MATRIX = "".join(" ".join(str((10 * a + b) * (a != b)) for b in range(1, 8)) + "\n" for a in range(1, 8))
RIDE = Request(
    id="1",
    place=Place(x=1.5, y=2),
    latest=1440,
    service_min=3,
    load={"": 1},
    dropoff=Place(x=4, y=6),
    dropoff_earliest=10,
    dropoff_latest=20,
    max_ride_min=30,
)


def read(text, encoding="utf-8"):
    return read_files({"any name": text.encode(encoding)})


def test_a_cordeau_file_ends_at_its_last_row_or_else_where_it_starts():
    problem = read(CORDEAU)
    assert (problem.requests, problem.settings) == ((RIDE,), Settings(speed_kmh=60))
    vehicle = Vehicle(id="vehicle", depot="0", end_depots=["0"], count=2, capacity={"": 3}, max_duration_min=480)
    assert problem.vehicles == (vehicle,)
    assert read(CORDEAU + "3 9 9 0 0 0 500\n").vehicles[0].ends == ("3",)


def test_a_cordeau_header_may_count_the_ends_of_the_rides():
    assert read(CORDEAU.replace("2 1 480", "2 2 480")) == read(CORDEAU)


def test_an_eadarp_file_prices_driving_and_excess_ride_time_only():
    problem = read(EADARP)
    assert (problem.requests, [depot.id for depot in problem.depots]) == ((RIDE,), ["5", "6"])
    assert [(site.id, site.power_kw) for site in problem.sites] == [("7", 3.3)]
    energy = {"battery_kwh": 14, "consumption_kwh_per_km": 0.05, "start_soc_pct": 50, "end_soc_pct": 70}
    assert problem.vehicles == (
        Vehicle(id="1", depot="5", end_depots=["6"], capacity={"": 3}, cost_per_hour=45, **energy),
    )
    prices = {"price_service": False, "price_charging": False, "excess_ride_cost_per_hour": 15}
    assert problem.settings == Settings(speed_kmh=60, site_visits=2, exclusive_ends=True, **prices)


def test_an_eadarp_matrix_is_doubled_and_puts_the_places_on_the_globe():
    problem = read(EADARP + MATRIX)
    assert problem.requests[0].place == Place(lat=1.5, lon=2)
    there, back = problem.given_leg("request:1:dropoff", "depot:5"), problem.given_leg("depot:5", "request:1:dropoff")
    assert (there.km, there.minutes, back.minutes) == (50, 50, 104)


@pytest.mark.parametrize("text", [CORDEAU, EADARP, EADARP + MATRIX], ids=["cordeau", "eadarp", "matrix"])
def test_the_meaning_survives_the_tables_and_other_ways_of_saving(text):
    problem = read(text)
    assert problem_from_tables(problem_to_tables(problem)) == problem
    assert read("\n" + text.replace(" ", "\t").replace(".", ",").replace("\n", " \r\n"), "utf-16") == problem


@pytest.mark.parametrize(
    ("text", "row", "words"),
    [
        (CORDEAU.replace("2 1 480", "2 5 480"), 1, "size of 5"),
        (CORDEAU.replace("1.5", "east"), 3, "not a number"),
        (CORDEAU.replace("1.5 ", ""), 3, "6 numbers"),
        (CORDEAU.replace("2 4 6", "3 4 6"), 4, "node 3, not 2"),
        (CORDEAU.replace("3 -1", "4 -1"), 4, "does not match"),
        (CORDEAU.replace("10 20", "20 10"), 4, "not a time window"),
        (EADARP.replace("0.75 0.25\n", ""), None, "13 lines"),
        (EADARP.replace("\n30\n", "\n30 30\n"), 14, "ride limits"),
        (EADARP.replace("\n6\n", "\n2\n"), 12, "no depot or station 2"),
        (EADARP.replace("\n14\n", "\n0\n"), 17, "battery"),
        (EADARP + MATRIX[:-4], 28, "7 lines of 7"),
    ],
    ids=lambda value: "" if "\n" in str(value) else None,
)
def test_a_damaged_file_is_refused_at_its_line(text, row, words):
    (fault,) = faults_of(read, text)
    assert fault.row == row
    assert words in fault.message
