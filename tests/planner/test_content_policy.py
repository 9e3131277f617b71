import pytest

from planner.content_policy import content_policy


@pytest.mark.parametrize(
    "url", ["/", "/accounts/login/", "/accounts/api-reference/", "/nothing/", "/api/v1/scenarios/", "/static/icon.svg"]
)
def test_every_answer_forbids_inline_code_and_framing(owner, client, url):
    for response in (owner.get(url), client.get(url), client.get(url, headers={"host": "stranger.example"})):
        policy = response["Content-Security-Policy"]
        assert {"default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"} <= set(policy.split("; "))
        assert "unsafe" not in policy
        response.close()


@pytest.mark.parametrize(
    ("url", "origins"),
    [
        ("https://tile.openstreetmap.org/{z}/{x}/{y}.png", ["https://tile.openstreetmap.org"]),
        ("http://maps.example:8080?z={z}&key=secret", ["http://maps.example:8080"]),
        ("https://t-{s}.example/{z}", ["https://t-a.example", "https://t-b.example", "https://t-c.example"]),
        ("//name:secret@maps.example/{z}", ["maps.example"]),
        ("https://maps.example; script-src */{z}", []),
        ("/tiles/{z}/{x}/{y}.png", []),
        ("", []),
    ],
)
def test_images_come_only_from_the_server_and_the_host_of_the_tiles(url, origins):
    assert content_policy(url)["DIRECTIVES"]["img-src"] == ["'self'", "data:", *origins]
