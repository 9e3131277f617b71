"""This app's routes under /api/v1/."""

from django.urls import path

from planner.runs import api

urlpatterns = [
    path("status/", api.ServerStatus.as_view(), name="status"),
    path("scenarios/<int:pk>/runs/", api.Solve.as_view(), name="solve"),
    path("runs/", api.Runs.as_view(), name="runs"),
    path("runs/<int:pk>/", api.OneRun.as_view(), name="run"),
    path("runs/<int:pk>/stop/", api.Stop.as_view(), name="stop"),
    path("runs/<int:pk>/plan/", api.PlanFile.as_view(), name="plan"),
    path("runs/<int:pk>/plan/details/", api.PlanDetails.as_view(), name="plan-details"),
    path("runs/<int:pk>/compare/", api.Differences.as_view(), name="differences"),
    path("runs/<int:pk>/moves/", api.Moves.as_view(), name="moves"),
    path("runs/<int:pk>/replan/", api.Replan.as_view(), name="replan"),
]
