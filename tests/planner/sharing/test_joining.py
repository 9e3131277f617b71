"""Inviting a company, joining as it, choosing its data, and leaving."""

from datetime import timedelta

import pytest
from django.utils import timezone
from rest_framework.test import APIClient

from planner.accounts.models import User
from planner.sharing.models import Participant
from tests.planner.caller import PASSWORD
from tests.planner.conftest import invited, signed_in
from tests.planner.rivals import SHARED, imported, join, own_files, post
from tests.planner.samples import uploads

FILES = SHARED | {
    "depots.csv": "id,x,y,company\nA,0,0,Ash\nB,1,0,Birch\n",
    "vehicles.csv": "id,depot,end_depot\nash-van,A,\nbirch-van,B,A|B\n",
    "requests.csv": "id,x,y,company\nash-shop,2,0,Ash\nbirch-shop,3,0,Birch\nanyones,4,0,\n",
    "travel.csv": "from,to,km,minutes\nB,birch-shop,5,5\nB,ash-shop,6,6\nbirch-shop,east,7,7\n",
}


@pytest.fixture
def valley(owner):
    return imported(owner, FILES)


def link(host, scenario, company="Birch"):
    return post(host, f"scenarios/{scenario}/participants/", {"company": company})["link"]


def statuses(host, scenario):
    return [one["status"] for one in host.get(f"/api/v1/scenarios/{scenario}/participants/").json()["results"]]


def column(client, path, table, name="id"):
    return [row["cells"][name] for row in client.get(f"/api/v1/{path}/tables/{table}/").json()["results"]]


def test_a_guest_starts_with_a_copy_of_its_companys_rows_and_of_no_other(owner, outsider, valley):
    joint = join(owner, valley, "Birch", outsider)
    own = f"scenarios/{joint['own_scenario']}"
    assert (joint["host"], joint["company"], joint["own_scenario_name"]) == ("owner", "Birch", "Birch: Valley")
    found = [column(outsider, own, table) for table in ("depots", "vehicles", "requests", "sites")]
    assert found == [["B"], ["birch-van"], ["birch-shop"], ["east", "west", "hill"]]
    assert column(outsider, own, "vehicles", "end_depot") == ["B"]
    assert column(outsider, own, "travel", "km") == ["5", "7"]
    assert statuses(owner, valley) == ["ready"]


def test_a_guest_reads_the_shared_tables_as_they_are_now_and_can_copy_them(owner, outsider, valley):
    joint = join(owner, valley, "Birch", outsider)
    place, own = f"joint/{joint['id']}", f"scenarios/{joint['own_scenario']}"
    moved = {"sites.csv": "id,x,y,candidates\neast,36,0,fast\n", "travel.csv": ""}
    post(owner, f"scenarios/{valley}/uploads/", {"files": uploads(moved)}, 200)
    assert (column(outsider, place, "sites"), len(column(outsider, own, "sites"))) == (["east"], 3)
    post(outsider, place + "/adopt/", status=200)
    assert (column(outsider, own, "sites", "x"), column(outsider, own, "requests")) == (["36"], ["birch-shop"])
    assert column(outsider, own, "travel", "km") == ["5"], "the leg to the site's old place is dropped"


def test_a_new_company_chooses_one_of_its_own_scenarios(owner, outsider, valley):
    url = f"/api/v1/joint/{join(owner, valley, 'Cedar', outsider)['id']}/"
    assert (outsider.get(url).json()["own_scenario"], statuses(owner, valley)) == (None, ["joined"])
    assert outsider.post(url + "adopt/").status_code == 400
    assert outsider.patch(url, {"own_scenario": valley}).status_code == 404
    own = imported(outsider, own_files("Cedar"))
    assert (outsider.patch(url, {"own_scenario": own}).json()["faults"], statuses(owner, valley)) == ([], ["ready"])
    outsider.delete(f"/api/v1/scenarios/{own}/")
    assert statuses(owner, valley) == ["joined"]


def test_a_person_without_an_account_gets_one_with_a_team_named_after_the_company(owner, valley):
    client, url = APIClient(), link(owner, valley)
    assert client.post(url, {"username": "bea", "password1": PASSWORD, "password2": "other"}).status_code == 200
    client.post(url, {"username": "bea", "password1": PASSWORD, "password2": PASSWORD})
    assert client.get("/api/v1/team/").json()["name"] == "Birch"
    assert client.get("/api/v1/joint/").json()["count"] == 1
    late = APIClient().post(url, {"username": "late", "password1": PASSWORD, "password2": PASSWORD})
    assert (late.status_code, User.objects.filter(username="late").exists()) == (404, False)


def test_opening_a_link_does_not_spend_it_and_neither_does_a_team_that_takes_part(owner, outsider, valley):
    join(owner, valley, "Cedar", outsider)
    url, newcomer = link(owner, valley), signed_in("newcomer")
    assert [client.post(url).status_code for client in (owner, outsider)] == [404, 404]
    assert invited(newcomer, "reader", "viewer").post(url).status_code == 403
    assert (newcomer.get(url).status_code, newcomer.post(url).status_code) == (200, 302)


@pytest.mark.parametrize("ending", ["expired", "replaced", "revoked", "demoted"])
def test_a_link_stops_working(owner, teammate, outsider, valley, ending):
    url = link(teammate, valley)
    if ending == "expired":
        Participant.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    elif ending == "replaced":
        link(owner, valley)
    elif ending == "revoked":
        owner.delete(f"/api/v1/scenarios/{valley}/participants/{Participant.objects.get().pk}/")
    else:
        owner.patch(f"/api/v1/team/members/{teammate.user.memberships.get().pk}/", {"role": "viewer"})
    assert outsider.post(url).status_code == 404
    assert statuses(owner, valley) == {"replaced": ["invited"], "revoked": []}.get(ending, ["expired"])


def test_a_company_that_has_joined_cannot_be_given_to_a_second_team(owner, outsider, valley):
    join(owner, valley, "Birch", outsider)
    refusal = post(owner, f"scenarios/{valley}/participants/", {"company": "Birch"}, 400)
    assert "already" in refusal["faults"][0]["message"]


def test_a_token_cannot_make_a_link(owner, valley):
    program = APIClient(headers={"Authorization": f"Bearer {post(owner, 'tokens/', {'name': 'ERP'})['token']}"})
    post(program, f"scenarios/{valley}/participants/", {"company": "Birch"}, 403)


def test_a_guest_keeps_its_scenario_when_the_host_deletes_the_joint_one(owner, outsider, valley):
    own = join(owner, valley, "Birch", outsider)["own_scenario"]
    assert owner.delete(f"/api/v1/scenarios/{valley}/").status_code == 204
    assert outsider.get("/api/v1/joint/").json()["count"] == 0
    assert column(outsider, f"scenarios/{own}", "requests") == ["birch-shop"]
