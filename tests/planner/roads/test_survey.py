"""Tables and lines from a real OSRM. The map is drawn in tests/town.py."""

from datetime import timedelta

import numpy as np
import polyline
import pytest
from django.core import checks
from django.utils import timezone

from planner.roads.errors import Abandoned, RoadsError
from planner.roads.lines import fetch_lines
from planner.roads.models import TableRow
from planner.roads.network import IMPASSABLE, Network
from planner.roads.osrm import Osrm
from planner.roads.survey import legs_between, survey
from solver.errors import InputError
from solver.problem import Depot, Leg, Place, Problem, Request, Vehicle
from tests import town

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("roads")]

NOWHERE = Place(lat=0.2, lon=0)


def place(corner):
    lat, lon = town.position(corner) if corner in town.CORNERS else (NOWHERE.lat, NOWHERE.lon)
    return Place(lat=lat, lon=lon)


def problem(stops, depots="a", travel=()):
    """Places are named after their corners. Any other letter is far from all roads."""
    return Problem(
        depots=[Depot(id=corner, place=place(corner)) for corner in depots],
        vehicles=[Vehicle(id="van", depot=depots[0])],
        requests=[Request(id=corner, place=place(corner)) for corner in stops],
        travel=travel,
    )


def steps(count):
    return pytest.approx(count * town.STEP_KM, rel=0.01)


def by_road(given):
    return survey(given).to_search(given)


def test_legs_follow_the_roads_and_their_one_way_streets():
    leg = by_road(problem("def")).given_leg
    assert leg("depot:a", "request:d").km == steps(5)
    assert (leg("request:e", "request:f").km, leg("request:f", "request:e").km) == (steps(1), steps(3))
    # OSRM's car drives 65 km/h on a primary road.
    assert leg("request:e", "request:f").minutes == pytest.approx(town.STEP_KM / 65 * 60, rel=0.05)


def test_a_table_larger_than_the_server_allows_is_fetched_in_pages(settings, tmp_path):
    whole = survey(problem("bcdefg")).trips
    with town.served(tmp_path, "--max-table-size", "3") as settings.OSRM_URL:
        with pytest.raises(RoadsError, match="lower OSRM_TABLE_SIZE"):
            survey(problem("bcdefg"))
        settings.OSRM_TABLE_SIZE = "3"
        assert np.array_equal(survey(problem("bcdefg")).trips, whole)


def test_only_what_the_cache_lacks_is_asked_for(roads, settings):
    settings.OSRM_TABLE_SIZE = "2"
    survey(problem("bcdef"))
    assert len(roads.asked) == 3 * 3
    survey(problem("fdb"))
    assert len(roads.asked) == 9
    grown = survey(problem("bcdefg")).trips
    assert len(roads.asked) == 9 + 4 + 3  # one new row of seven, and one new column of six
    TableRow.objects.all().delete()
    assert np.array_equal(survey(problem("bcdefg")).trips, grown)


def test_the_cache_forgets_after_a_week_and_keeps_servers_apart(roads, settings, osrm):
    survey(problem("b"))
    TableRow.objects.update(fetched_at=timezone.now() - timedelta(days=7))
    survey(problem("b"))
    assert len(roads.asked) == 2
    settings.OSRM_URL = osrm
    survey(problem("b"))
    assert TableRow.objects.count() == 4


def test_places_far_from_a_road_on_an_island_or_with_no_way_back_are_named():
    given = problem("bxih")
    reasons = {left.id: left.reason for left in survey(given).unserved(given)}
    unreachable = "It is not connected by road, there and back, to the other places. Check its coordinates."
    far = "It is 20 km from the nearest road on the map. Check its coordinates."
    assert reasons == {"x": far, "i": unreachable, "h": unreachable}
    assert [request.id for request in by_road(given).requests] == ["b"]


@pytest.mark.parametrize(
    ("stops", "depots", "blamed"), [("bc", "x", "x"), ("b", "x", "x"), ("bc", "i", "i"), ("bc", "ia", "i")]
)
def test_a_depot_that_is_cut_off_is_an_error(stops, depots, blamed):
    with pytest.raises(InputError) as raised:
        survey(problem(stops, depots))
    assert [(fault.table, fault.id) for fault in raised.value.faults] == [("depots", blamed)]


@pytest.mark.parametrize("stops", ["x", "xy", "i"])
def test_the_depot_is_not_blamed_when_every_request_is_cut_off(stops):
    assert list(survey(problem(stops)).cut_off) == [f"request:{stop}" for stop in stops]


def test_the_users_own_rows_win_and_can_join_what_no_road_does():
    rows = [("depot:a", "request:b", 0.12345), ("request:b", "request:i", 30.0), ("request:i", "request:b", 30.0)]
    legs = [Leg(origin=origin, destination=to, km=km, minutes=km) for origin, to, km in rows]
    leg = by_road(problem("bi", travel=legs)).given_leg
    assert (leg("depot:a", "request:b").km, leg("request:b", "depot:a").km) == (0.12345, steps(2))
    assert leg("request:i", "depot:a").km == pytest.approx(30 + leg("request:b", "depot:a").km)


def test_a_packed_network_is_the_same_again():
    network = survey(problem("bdx"))
    again = Network.unpacked(network.packed())
    assert (again.ends, again.cut_off) == (network.ends, network.cut_off)
    assert np.array_equal(again.trips, network.trips, equal_nan=True)


def test_too_many_places_are_refused_before_anything_is_asked(roads, settings):
    settings.OSRM_MAX_PLACES = "3"
    with pytest.raises(InputError, match=r"has 4 places .* limited to 3"):
        survey(problem("bcd"))
    assert roads.asked == []


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ((503, b"busy"), "answered with the error 503"),
        ((200, b"<html>"), "cannot be read"),
        ((200, b'{"code": "Ok", "distances": [[0]], "durations": [[0]], "sources": []}'), "cannot be read"),
        ((400, b'{"code": "InvalidQuery"}'), r"refused a request \(InvalidQuery\)"),
        ("silence", "did not answer within 0.05 s"),
    ],
)
def test_each_kind_of_outage_says_what_it_is(roads, settings, answer, words):
    roads.instead = lambda path: answer
    if answer == "silence":
        settings.OSRM_TIMEOUT_S = "0.05"
    with pytest.raises(RoadsError, match=words):
        survey(problem("b"))
    assert not TableRow.objects.exists()


def test_one_failed_request_is_tried_again(roads):
    roads.instead = lambda path: (502, b"") if len(roads.asked) == 1 else None
    assert by_road(problem("b")).given_leg("depot:a", "request:b").km == steps(2)


def test_a_stop_is_heeded_between_pages(roads, settings):
    settings.OSRM_TABLE_SIZE = "2"
    with pytest.raises(Abandoned):
        survey(problem("bcd"), lambda: bool(roads.asked))
    assert len(roads.asked) == 1


def test_new_places_get_their_legs_to_and_from_the_known_ones(settings):
    settings.OSRM_TABLE_SIZE = "2"
    found = legs_between({corner: place(corner) for corner in "fxi"}, {corner: place(corner) for corner in "aeb"})
    km = {(leg.origin, leg.destination): leg.km for leg in found.legs}
    assert len(km) == len(found.legs) == 6 * 5 - 3 * 2
    assert (km["e", "f"], km["f", "e"], km["x", "a"], km["a", "i"]) == (steps(1), steps(3), IMPASSABLE, IMPASSABLE)
    assert list(found.cut_off) == ["x", "i"]


def test_lines_go_round_the_corners_are_cached_and_pass_over_a_leg_without_road(roads):
    tour = [place(corner) for corner in "adiax"]
    ((there, *others),) = fetch_lines(Osrm(), [tour])
    assert polyline.decode(there) == [town.position(corner) for corner in "abced"]
    assert others == ["", "", ""]
    roads.asked.clear()
    assert (fetch_lines(Osrm(), [tour]), roads.asked) == ([[there, *others]], [])


@pytest.mark.parametrize(
    ("name", "value"), [("OSRM_URL", "localhost:5000"), ("OSRM_URL", "file:///map"), ("OSRM_TIMEOUT_S", "soon")]
)
def test_a_senseless_setting_is_caught_at_the_start(settings, name, value):
    setattr(settings, name, value)
    (error,) = checks.run_checks()
    assert error.msg.startswith(name)
