import pytest
from django.templatetags.static import static

from planner.static_files import version
from tests.conftest import ROOT

FILE = "js/lib/dom.js"


@pytest.fixture(params=[True, False], ids=["looked up each time", "listed at the start"])
def get(request, client, settings):
    settings.WHITENOISE_AUTOREFRESH = request.param
    return client.get


def content(response):
    return b"".join(response.streaming_content)


def test_only_the_address_with_the_present_version_may_be_kept(get, db):
    kept = {}
    for url in (static(FILE), f"/static/v-0123456789ab/{FILE}", f"/static/{FILE}"):
        response = get(url)
        assert content(response) == (ROOT / "frontend" / FILE).read_bytes()
        kept[url] = response["Cache-Control"]
    assert list(kept.values()) == ["max-age=31536000, public, immutable", "max-age=0, public", "max-age=0, public"]


@pytest.mark.parametrize("name", ["js/nothing.js", "js/", "../manage.py"])
def test_what_is_no_static_file_is_not_found_under_a_version(get, db, name):
    response = get(static("") + name)
    assert response.status_code == 404
    assert "immutable" not in response.get("Cache-Control", "")


def test_the_version_follows_the_content_of_any_file_and_not_its_date(settings, tmp_path):
    settings.STATICFILES_DIRS = [tmp_path]
    versions = []
    for text in ("one", "two", "one"):
        (tmp_path / "imported.js").write_text(text)
        versions.append(version.__wrapped__())
    assert versions[0] == versions[2] != versions[1]
