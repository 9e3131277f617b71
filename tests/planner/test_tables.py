import pytest

from planner.scenarios import models
from tests.planner.samples import uploads


@pytest.fixture
def table(owner, scenario):
    """Reads a table, as in `table("requests", search="mill")`."""
    return lambda name, **query: owner.get(f"{scenario}tables/{name}/", query).json()


@pytest.fixture
def row_url(scenario, table):
    def find(name, first_cell):
        page = table(name)
        key = next(row["key"] for row in page["results"] if row["cells"][page["columns"][0]] == first_cell)
        return f"{scenario}tables/{name}/{key}/"

    return find


@pytest.fixture
def travel(owner, scenario):
    legs = "from,to,km,minutes\nD,near,11,12\nnear,far,21,22\nfar,D,31,32\n"
    assert owner.post(scenario + "uploads/", {"files": uploads({"travel.csv": legs})}).status_code == 200


def column(page, name):
    return [row["cells"][name] for row in page["results"]]


def legs():
    return list(models.Leg.objects.values_list("origin", "destination", "km"))


def change(client, url, **cells):
    return client.patch(url, {"cells": cells}, format="json")


def test_a_table_shows_the_columns_in_use_as_cell_text(table):
    page = table("requests")
    assert page["columns"] == ["id", "name", "x", "y", "latest", "service_min", "load_kg"]
    assert list(page["results"][0]["cells"].values()) == ["near", "Bäckerei", "10", "0", "08:15", "5", "10"]
    assert column(page, "latest") == ["08:15", "", ""]
    assert "earliest" in page["unused_columns"]
    assert "lat" not in page["unused_columns"]


def test_a_typed_bare_hour_is_refused_without_naming_a_setting_that_the_scenario_lacks(owner, row_url):
    (fault,) = change(owner, row_url("requests", "far"), latest="15").json()["faults"]
    assert (fault["column"], fault["remedy"]) == ("latest", "Write clock times such as 08:30.")


def test_a_table_is_paged_and_searched_in_any_letter_case(table):
    second = table("requests", page_size=2, page=2)
    assert (second["count"], column(second, "id"), second["next"]) == (3, ["lost"], None)
    assert column(table("requests", search="BÄCK"), "id") == ["near"]
    assert table("requests", search="%")["count"] == 0


def test_an_empty_table_has_columns_to_fill_in(table):
    assert (table("travel")["columns"], table("travel")["results"]) == (["from", "to", "km", "minutes"], [])


@pytest.mark.parametrize("name", ["sites", "chargers"])
def test_the_columns_of_an_empty_table_are_enough_for_its_first_row(owner, scenario, table, name):
    assert (
        owner.post(scenario + "uploads/", {"files": uploads({"sites.csv": "", "chargers.csv": ""})}).status_code == 200
    )
    cells = dict.fromkeys(table(name)["columns"], "50")
    assert owner.post(f"{scenario}tables/{name}/", {"cells": cells}, format="json").status_code == 201


def test_an_unknown_table_or_row_is_not_found(owner, scenario):
    assert owner.get(scenario + "tables/drivers/").status_code == 404
    for path in ("drivers/1", "requests/999999", "requests/near", "settings/colour", f"travel/{10**30}"):
        assert change(owner, f"{scenario}tables/{path}/", name="x").status_code == 404
        assert owner.delete(f"{scenario}tables/{path}/").status_code == 404


def test_a_change_keeps_the_other_cells_the_key_and_the_order(owner, scenario, table, row_url):
    url = row_url("requests", "near")
    row = change(owner, url, id="nearest", latest="", earliest="9:30", load_kg=12.5).json()
    assert url.endswith(f"/{row['key']}/")
    assert table("requests")["results"][0] == row
    stored = models.Request.objects.first()
    assert (stored.code, stored.name, stored.earliest, stored.latest) == ("nearest", "Bäckerei", 570, None)
    assert stored.load == {"kg": 12.5}
    assert owner.get(scenario).json()["revision"] == 2


@pytest.mark.parametrize(
    ("cells", "faulty"),
    [
        ({"name": "Fine", "x": "east", "service_min": "-1"}, {"x", "service_min"}),
        ({"id": "far"}, {"id"}),
        ({"earliest": "09:00"}, {"latest"}),
        ({"colour": "red"}, {"colour"}),
        ({"x": "nan"}, {"x"}),
        ({"name": "a\0b"}, {"name"}),
        ({"name": ["a"]}, {"name"}),
    ],
)
def test_a_faulty_change_is_refused_whole(owner, table, row_url, cells, faulty):
    before = table("requests")
    response = change(owner, row_url("requests", "near"), **cells)
    assert response.status_code == 400
    assert {fault["column"] for fault in response.json()["faults"]} == faulty
    assert table("requests") == before


def test_a_row_is_added_at_the_end(owner, scenario, table):
    cells = {"id": "=1+1", "x": "3", "y": "4", "company": "North"}
    response = owner.post(scenario + "tables/depots/", {"cells": cells}, format="json")
    assert response.status_code == 201
    assert table("depots")["results"][-1] == response.json()
    assert models.Depot.objects.get(code="=1+1").company.name == "North"


def test_a_blank_row_is_refused(owner, scenario, row_url):
    assert owner.post(scenario + "tables/sites/", {"cells": {"id": " "}}, format="json").status_code == 400
    assert change(owner, row_url("sites", "S"), id="", name="", x="", y="", charger="", plugs="").status_code == 400
    assert models.Site.objects.get().code == "S"


def test_deleting_a_row_twice_does_not_delete_its_neighbour(owner, table, row_url):
    url = row_url("requests", "near")
    assert [owner.delete(url).status_code for _ in range(2)] == [204, 404]
    assert column(table("requests"), "id") == ["far", "lost"]


def test_a_row_that_others_refer_to_cannot_be_deleted(owner, row_url):
    faults = owner.delete(row_url("chargers", "fast")).json()["faults"]
    assert [(fault["table"], fault["id"], fault["column"]) for fault in faults] == [("sites", "S", "charger")]
    assert models.Charger.objects.exists()


def test_a_setting_is_changed_and_put_back_to_its_default(owner, scenario, table):
    url = scenario + "tables/settings/speed_kmh/"
    assert change(owner, url, value="25").json() == {"key": "speed_kmh", "cells": {"key": "speed_kmh", "value": "25"}}
    assert change(owner, url, value="0").status_code == 400
    assert models.Scenario.objects.get().speed_kmh == 25
    assert owner.delete(url).status_code == 204
    assert models.Scenario.objects.get().speed_kmh == 40
    assert {"speed_kmh", "charging", "fewest_vehicles"} <= set(column(table("settings"), "key"))


def test_a_setting_can_be_posted_by_its_name(owner, scenario):
    url = scenario + "tables/settings/"
    assert owner.post(url, {"cells": {"key": "charging", "value": "full"}}, format="json").status_code == 201
    assert owner.get(scenario).json()["charging"] == "full"
    assert owner.post(url, {"cells": {"key": "colour", "value": "red"}}, format="json").status_code == 400


def test_travel_is_paged_and_searched(travel, table):
    assert column(table("travel", page_size=2, page=2), "km") == ["31"]
    assert column(table("travel", search="NEAR"), "km") == ["11", "21"]
    assert table("travel", search="quest")["count"] == 0


def test_travel_rows_are_added_changed_and_deleted(owner, scenario, travel, table):
    url = scenario + "tables/travel/"
    first, second, _ = (row["key"] for row in table("travel")["results"])
    assert change(owner, f"{url}{first}/", km="15").json()["cells"]["km"] == "15"
    assert owner.delete(f"{url}{second}/").status_code == 204
    new = {"from": "S", "to": "D", "km": "5", "minutes": "6"}
    assert owner.post(url, {"cells": new}, format="json").status_code == 201
    assert owner.post(url, {"cells": new | {"km": "7"}}, format="json").status_code == 400
    assert legs() == [("depot:D", "request:near", 15), ("request:far", "depot:D", 31), ("site:S", "depot:D", 5)]


def test_travel_follows_a_new_id_and_goes_with_a_deleted_place(owner, travel, row_url):
    assert change(owner, row_url("requests", "near"), id="close").status_code == 200
    assert owner.delete(row_url("requests", "far")).status_code == 204
    assert legs() == [("depot:D", "request:close", 11)]
