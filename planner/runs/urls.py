"""The route of the screen that compares two runs."""

from django.urls import path

from planner.runs import views

app_name = "runs"

urlpatterns = [path("runs/<int:pk>/compare/", views.compare, name="compare")]
