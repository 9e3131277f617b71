"""The routes under /accounts/."""

from django.contrib.auth.views import LogoutView
from django.urls import path

from planner.accounts import views

urlpatterns = [
    path("setup/<slug:token>/", views.setup, name="setup"),
    path("login/", views.SignIn.as_view(), name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("password/", views.ChangePassword.as_view(), name="password_change"),
]
