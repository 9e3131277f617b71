"""This app's routes under /api/v1/."""

from django.urls import path

from planner.siting import api

urlpatterns = [
    path("scenarios/<int:pk>/studies/", api.Start.as_view(), name="start-study"),
    path("studies/", api.Studies.as_view(), name="studies"),
    path("studies/<int:pk>/", api.OneStudy.as_view(), name="study"),
    path("studies/<int:pk>/stop/", api.Stop.as_view(), name="stop-study"),
    path("studies/<int:pk>/report/", api.Report.as_view(), name="study-report"),
    path("studies/<int:pk>/report/csv/", api.Spreadsheet.as_view(), name="study-csv"),
]
