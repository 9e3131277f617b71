"""The routes under /accounts/."""

from django.contrib.auth.views import LogoutView
from django.urls import path
from django.views.decorators.cache import never_cache
from django.views.generic import TemplateView

from planner.accounts import team_views, views
from planner.accounts.middleware import open_to_viewers

urlpatterns = [
    path("setup/<slug:token>/", views.setup, name="setup"),
    path("login/", views.SignIn.as_view(), name="login"),
    path("logout/", open_to_viewers(LogoutView.as_view()), name="logout"),
    path("password/", views.ChangePassword.as_view(), name="password_change"),
    path("join/<slug:token>/", team_views.join, name="join"),
    path("team/", team_views.team, name="team"),
    path("team/members/<int:pk>/switch/", team_views.switch, name="switch_team"),
    path("tokens/", team_views.tokens, name="tokens"),
    path(
        "api-reference/",
        never_cache(TemplateView.as_view(template_name="accounts/reference.html")),
        name="api_reference",
    ),
]
