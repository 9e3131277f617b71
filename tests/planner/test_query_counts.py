"""No page and no list takes more queries for more rows. The routes come from the URL configuration itself."""

from copy import copy

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from planner.dispatch.models import LiveDay
from planner.runs.models import Run
from planner.simulations.models import Comparison
from planner.siting.models import Study
from tests.planner.conftest import invite, invited, signed_in
from tests.planner.rivals import PUBLIC, ROUTES, SHARED, Rivals, imported, join, own_files, post, things_of, urls

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("messages")]


def lengthen_lists(rivals):
    """One more of all that some page lists, for each step of the size."""
    made = [one for team in rivals.teams.values() for one in things_of(team) if type(one) in (Run, LiveDay, Comparison)]
    for number in range(rivals.size):
        post(rivals.ash, f"scenarios/{rivals.scenario}/studies/")
        for twin in map(copy, made):
            twin.pk = None
            twin.save(force_insert=True)
        other = signed_in(f"other-{rivals.size}-{number}")
        join(other, imported(other, SHARED | own_files("Ash")), "Birch", rivals.birch)
        post(rivals.ash, f"scenarios/{rivals.scenario}/participants/", {"company": f"New {number}"})
        invited(rivals.ash, f"member-{rivals.size}-{number}", "viewer")
        invite(rivals.ash)
        post(rivals.ash, "tokens/", {"name": "ERP"})
        imported(rivals.ash, own_files("Ash"))
    for number in range(rivals.size):
        join(rivals.ash, rivals.scenario, f"New {number}", signed_in(f"new-{rivals.size}-{number}"))


def counts(size):
    """By team, route and thing. The things are those that a team has at either size, in the order of their making."""
    rivals = Rivals(size).add_everything()
    study = Study.objects.get(scenario=rivals.scenario)
    owns = {company: things_of(rivals.teams[company]) | {study} for company in ("Ash", "Birch")}
    lengthen_lists(rivals)
    found = {}
    for company, own in owns.items():
        client = rivals.teams[company]
        for route in set(ROUTES) - PUBLIC:
            mine = [(url, thing) for url, thing in urls(route) if thing is None or thing in own]
            for number, (url, thing) in enumerate(mine):
                query = {"with": thing.pk} if url.endswith("/compare/") else {}
                if client.get(url, query).status_code == 405:  # else the call has filled the caches
                    break
                with CaptureQueriesContext(connection) as queries:
                    status = client.get(url, query).status_code
                found[company, route, number] = status, len(queries)
    return found


def test_no_page_or_list_takes_more_queries_for_more_rows():
    few, many = counts(1), counts(3)
    assert {key: (few.get(key), many[key]) for key in many if few.get(key) != many[key]} == {}
    assert {route for _, route, _ in few} == {key[1] for key, (status, _) in few.items() if status == 200}
