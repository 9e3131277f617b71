"""The routes under /api/, as docs/api.md describes them. A published route never changes its meaning."""

from django.urls import include, path, re_path

from planner.api.schema.views import Schema
from planner.api.views import no_such_route

app_name = "api"

_APPS = ("accounts", "scenarios", "sharing", "runs", "siting", "exports", "dispatch", "simulations")

urlpatterns = [
    *(path("v1/", include(f"planner.{app}.routes")) for app in _APPS),
    path("v1/schema/", Schema.as_view(), name="schema"),
    re_path("", no_such_route),
]
