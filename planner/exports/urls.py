"""This app's pages."""

from django.urls import path

from planner.exports import views

app_name = "exports"

urlpatterns = [
    path("runs/<int:pk>/sheets/", views.sheets, name="sheets"),
    path("sheets.css", views.sheet_style, name="sheet-style"),
]
