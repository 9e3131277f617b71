"""This app's routes under /api/v1/."""

from django.urls import path

from planner.exports.api import PlanExport, ScenarioExport, Sheets

urlpatterns = [
    path("runs/<int:pk>/plan/csv/", PlanExport.as_view(suffix_of_file=".csv"), name="plan-csv"),
    path("runs/<int:pk>/plan/xlsx/", PlanExport.as_view(suffix_of_file=".xlsx"), name="plan-xlsx"),
    path("runs/<int:pk>/plan/geojson/", PlanExport.as_view(suffix_of_file=".geojson"), name="plan-geojson"),
    path("runs/<int:pk>/plan/sheets/", Sheets.as_view(), name="plan-sheets"),
    path("scenarios/<int:pk>/zip/", ScenarioExport.as_view(suffix_of_file=".zip"), name="scenario-zip"),
    path("scenarios/<int:pk>/xlsx/", ScenarioExport.as_view(suffix_of_file=".xlsx"), name="scenario-xlsx"),
]
