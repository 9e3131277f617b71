"""This app's pages."""

from django.urls import path

from planner.sharing import views

app_name = "sharing"

urlpatterns = [
    path("scenarios/<int:pk>/sharing/", views.share, name="share"),
    path("joint/join/<slug:token>/", views.join, name="join"),
    path("joint/<int:pk>/", views.joint, name="joint"),
]
