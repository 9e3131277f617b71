"""A real worker between a real browser and a real OSRM."""

import pytest
from playwright.sync_api import expect

from tests import town
from tests.browser.steps import expect_status, figure, import_files, ink
from tests.planner.caller import Caller, eventually

SITING = town.files() | {
    "depots.csv": f"id,lat,lon,company\nD,{town.at('a')},Ash\n",
    "vehicles.csv": "id,depot\nvan,D\n",
    "chargers.csv": "id,power_kw\nfast,50\n",
    "sites.csv": f"id,lat,lon,candidates\nMarket,{town.at('e')},fast\n",
    "requests.csv": f"id,lat,lon,company\nmill,{town.at('d')},Ash\nhermit,{town.NOWHERE},Ash\n",
}

HEIGHT_TO_WIDTH = """canvas => {
  const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const [rows, columns] = [new Set(), new Set()];
  for (let index = 0; index < data.length / 4; index++) {
    if (data[4 * index + 3] === 0) continue;
    rows.add(Math.floor(index / width));
    columns.add(index % width);
  }
  return rows.size / Math.max(columns.size, 1);
}"""


def test_a_plan_is_drawn_and_driven_along_the_roads_and_an_outage_is_told(visit, start_server, tmp_path):
    with town.served(tmp_path) as osrm:
        server = start_server(OSRM_URL=osrm)
        caller = Caller(server).create_account(server.setup_link)
        run = caller.solve(town.files(f"mill,{town.at('d')}"), time_limit_s=0.2)
        assert caller.wait_for(run, "finished_at")["status"] == "finished"
        study = f"studies/{caller.post(caller.upload(SITING) + 'studies/', iterations=5)['id']}/"
        assert caller.wait_for(study, "finished_at")["status"] == "finished"

    page = visit(server.url)
    page.context.add_cookies([{"name": one.name, "value": one.value, "url": server.url} for one in caller.cookies])
    page.goto("/" + run)
    expect(page.locator("#run-distances")).to_have_text("Road distances from OSRM")
    expect(figure(page, "Distance")).to_contain_text("11.1")
    # Both stops lie on the equator, and the road between them goes north, east and south again.
    # It takes a minute a step, so after one the van is half way to b, and after four it is at e or just short of it.
    places = []
    for minutes in ("1", "2", "4"):
        page.get_by_role("slider").fill(minutes)
        places.append(ink(page, "vehicle"))
    (x1, y1), (x2, y2), (x4, y4) = places
    step = y1 - y2
    assert step > 50
    assert (x2 - x1, x4 - x1, y4 - y1) == pytest.approx((0, step, 0), abs=step / 4)
    assert ink(page, "plan")[1] == pytest.approx(y1, abs=step / 2)

    page.goto("/" + study)
    expect(page.locator("#figures")).to_contain_text("1 not served")
    canvas = page.locator("canvas.study-layer")
    # The places fill a square, and the road goes twice as far north.
    eventually(lambda: canvas.evaluate(HEIGHT_TO_WIDTH) > 1.4)

    page.goto("/" + caller.solve(town.files(f"mill,{town.at('g')}"), time_limit_s=0.2))
    expect_status(page, "Failed")
    expect(page.locator("#run-notice")).to_contain_text("The road server (OSRM) cannot be reached.")
    page.get_by_role("button", name="Plan with straight lines").click()
    expect_status(page, "Finished")
    expect(page.locator("#run-distances")).to_contain_text("Straight lines")

    import_files(page, SITING)
    page.get_by_role("button", name="New study").click()
    page.get_by_role("dialog").get_by_label("Distances").select_option("false")
    page.get_by_label("Seconds for each case").fill("0.1")
    page.get_by_role("button", name="Start study").click()
    expect(page.locator("#study-summary")).to_contain_text("Straight lines")
    page.close()  # it would go on asking a server that has stopped
