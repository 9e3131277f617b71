"""This app's routes under /api/v1/."""

from django.urls import path

from planner.dispatch import api

urlpatterns = [
    path("runs/<int:pk>/days/", api.Start.as_view(), name="start-day"),
    path("days/", api.Days.as_view(), name="days"),
    path("days/<int:pk>/", api.OneDay.as_view(), name="day"),
    path("days/<int:pk>/details/", api.Details.as_view(), name="day-details"),
    path("days/<int:pk>/clock/", api.Clock.as_view(), name="day-clock"),
    path("days/<int:pk>/offers/", api.Offers.as_view(), name="day-offers"),
    path("days/<int:pk>/bookings/", api.Bookings.as_view(), name="day-bookings"),
    path("days/<int:pk>/events/", api.Events.as_view(), name="day-events"),
    path("days/<int:pk>/end/", api.End.as_view(), name="end-day"),
    path("days/<int:pk>/plan/", api.PlanFile.as_view(), name="day-plan"),
]
