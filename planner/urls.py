"""The three parts of the site: the REST API, signing in, and the pages."""

from django.urls import include, path

_WITH_PAGES = ("pages", "sharing", "runs", "exports", "dispatch", "simulations")

urlpatterns = [
    path("api/", include("planner.api.urls")),
    path("accounts/", include("planner.accounts.urls")),
    *(path("", include(f"planner.{app}.urls")) for app in _WITH_PAGES),
]
