"""The routes under /api/, as docs/api.md describes them. A published route never changes its meaning."""

from django.urls import include, path, re_path

from planner.api.views import no_such_route

app_name = "api"

_APPS = ("scenarios", "runs", "siting", "exports", "dispatch", "simulations")

urlpatterns = [*(path("v1/", include(f"planner.{app}.routes")) for app in _APPS), re_path("", no_such_route)]
