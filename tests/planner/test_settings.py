import runpy

from django.core.management import call_command

import planner.settings


def test_the_migrations_match_the_models(db, capsys):
    call_command("makemigrations", check=True, dry_run=True)
    assert "No changes" in capsys.readouterr().out


def tiles():
    return runpy.run_path(planner.settings.__file__)["LEAFLET_CONFIG"]["TILES"]


def test_tiles_come_from_openstreetmap_with_its_credit_and_a_referrer(monkeypatch):
    monkeypatch.delenv("VOLTPLAN_TILE_URL")
    ((_, url, options),) = tiles()
    assert url == "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
    assert "OpenStreetMap" in options["attribution"]
    assert options["referrerPolicy"] == "strict-origin"


def test_an_empty_tile_url_switches_tiles_off(monkeypatch):
    monkeypatch.setenv("VOLTPLAN_TILE_URL", "")
    assert tiles() == []
