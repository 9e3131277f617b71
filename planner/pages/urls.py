"""The routes of the screens, and of the fragments that htmx keeps fresh."""

from django.urls import path

from planner.pages import views

app_name = "pages"

urlpatterns = [
    path("", views.scenarios, name="scenarios"),
    path("scenarios/<int:pk>/", views.scenario, name="scenario"),
    path("scenarios/<int:pk>/runs/", views.runs, name="runs"),
    path("scenarios/<int:pk>/solve/", views.solve, name="solve"),
    path("runs/<int:pk>/", views.plan, name="plan"),
    path("scenarios/<int:pk>/studies/", views.studies, name="studies"),
    path("studies/<int:pk>/", views.study, name="study"),
    path("banner/", views.banner, name="banner"),
]
