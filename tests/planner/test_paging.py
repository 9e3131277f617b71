"""Lists come a page at a time."""

import pytest

LISTS = "examples scenarios runs studies days comparisons joint team/members team/invitations tokens"


@pytest.mark.parametrize("name", LISTS.split())
def test_each_list_is_paged(owner, name):
    assert list(owner.get(f"/api/v1/{name}/?page=1").json()) == ["count", "next", "previous", "results"]
    beyond = owner.get(f"/api/v1/{name}/?page=2")
    assert (beyond.status_code, beyond.json()) == (404, {"detail": "There is no such page."})


def test_the_examples_stay_a_bare_list_unless_a_page_is_asked_for(owner):
    whole = owner.get("/api/v1/examples/").json()
    second = owner.get("/api/v1/examples/?page=2&page_size=1").json()
    assert (second["count"], second["results"]) == (len(whole), [whole[1]])
