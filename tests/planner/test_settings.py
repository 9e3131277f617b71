import runpy

from django.core.management import call_command

import planner.settings


def test_the_migrations_match_the_models(db, capsys):
    call_command("makemigrations", check=True, dry_run=True)
    assert "No changes" in capsys.readouterr().out


def loaded():
    return runpy.run_path(planner.settings.__file__)


def test_tiles_come_from_openstreetmap_with_its_credit(monkeypatch):
    monkeypatch.delenv("VOLTPLAN_TILE_URL")
    settings = loaded()
    assert settings["TILE_URL"] == "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
    assert "OpenStreetMap" in settings["TILE_ATTRIBUTION"]


def test_an_empty_tile_url_switches_tiles_off(monkeypatch):
    monkeypatch.setenv("VOLTPLAN_TILE_URL", "")
    assert loaded()["TILE_URL"] == ""
