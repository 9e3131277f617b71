import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests import town


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("by_road", [True, False])
def test_the_plan_page_and_its_api_ask_no_more_of_the_database_for_a_larger_plan(roads, solved, owner, by_road):
    def queries(stops):
        requests = "".join(f"R{n},{n / 5000},0,1\n" for n in range(1, stops + 1))
        sites = "\n".join(f"S{n},{n / 5000},0" for n in range(stops // 2))
        fleet = "id,depot,count,capacity\nvan,D,unlimited,4\n"
        files = town.files(sites=sites, vehicles=fleet) | {"requests.csv": "id,lat,lon,load\n" + requests}
        run = solved(files, roads=by_road)
        assert run.figures["served"] == stops
        counts = []
        for url in (f"/runs/{run.pk}/", run.url, run.url + "plan/details/", run.url + "plan/", "/api/v1/runs/"):
            with CaptureQueriesContext(connection) as asked:
                assert owner.get(url).status_code == 200
            counts.append(len(asked))
        return counts

    assert queries(2) == queries(60)
