"""A viewer tries every URL. The list comes from the URL configuration itself."""

import re

import pytest

from planner.accounts.middleware import ONLY_READS
from tests.planner.caller import PASSWORD
from tests.planner.rivals import ROUTES

OWN_ACCOUNT = {
    "accounts/login/",
    "accounts/logout/",
    "accounts/password/",
    "accounts/join/<slug:token>/",
    "accounts/team/members/<int:pk>/switch/",
    "api/v1/team/leave/",
    "api/v1/tokens/",
    "api/v1/tokens/<int:pk>/",
}


@pytest.mark.parametrize("by_token", [False, True])
def test_a_viewer_is_refused_every_change_but_to_their_own_account(viewer, by_token):
    guarded = set(ROUTES) - OWN_ACCOUNT
    assert {"api/v1/scenarios/<int:pk>/", "scenarios/<int:pk>/solve/"} <= guarded
    if by_token:
        token = viewer.post("/api/v1/tokens/", {"name": "Wall screen"}).json()["token"]
        viewer.logout()
        viewer.credentials(HTTP_AUTHORIZATION=f"Bearer {token}")
        guarded = {route for route in guarded if route.startswith("api/")}
    for route in guarded:
        for method in ("post", "put", "patch", "delete"):
            response = getattr(viewer, method)("/" + re.sub("<.*?>", "1", route))
            assert (response.status_code, ONLY_READS in response.content.decode()) == (403, True), (method, route)


def test_a_planner_who_is_made_a_viewer_still_reads_but_no_longer_changes(owner, teammate, scenario):
    teammate.patch(f"/api/v1/team/members/{owner.user.membership.pk}/", {"role": "viewer"})
    assert owner.patch(scenario, {"name": "Tuesday"}).status_code == 403
    assert owner.get(scenario).json()["name"] == "Monday"
    pages = (scenario + "zip/", scenario.removeprefix("/api/v1"))
    assert [owner.get(url).status_code for url in pages] == [200, 200]


def test_a_viewer_changes_their_password_and_signs_out(viewer):
    new = "another long way"
    viewer.post("/accounts/password/", {"old_password": PASSWORD, "new_password1": new, "new_password2": new})
    viewer.user.refresh_from_db()
    assert viewer.user.check_password(new)
    viewer.post("/accounts/logout/")
    assert viewer.get("/api/v1/team/").status_code == 401
