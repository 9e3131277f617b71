"""This app's pages."""

from django.urls import path

from planner.dispatch import views

app_name = "dispatch"

urlpatterns = [
    path("days/<int:pk>/", views.board, name="board"),
    path("scenarios/<int:pk>/days/", views.days, name="days"),
]
