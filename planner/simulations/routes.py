"""This app's routes under /api/v1/."""

from django.urls import path

from planner.simulations import api

urlpatterns = [
    path("scenarios/<int:pk>/comparisons/", api.Start.as_view(), name="start-comparison"),
    path("comparisons/", api.Comparisons.as_view(), name="comparisons"),
    path("comparisons/<int:pk>/", api.OneComparison.as_view(), name="comparison"),
    path("comparisons/<int:pk>/stop/", api.Stop.as_view(), name="stop-comparison"),
    path("comparisons/<int:pk>/results/", api.Results.as_view(), name="comparison-results"),
    path("comparisons/<int:pk>/results/csv/", api.ResultsSpreadsheet.as_view(), name="comparison-csv"),
    path("comparisons/<int:pk>/days/", api.Days.as_view(), name="comparison-days"),
    path("comparisons/<int:pk>/days/csv/", api.DaysSpreadsheet.as_view(), name="comparison-days-csv"),
]
