"""This app's pages."""

from django.urls import path

from planner.simulations import views

app_name = "simulations"

urlpatterns = [
    path("scenarios/<int:pk>/comparisons/", views.comparisons, name="comparisons"),
    path("scenarios/<int:pk>/comparisons/button/", views.button, name="button"),
    path("comparisons/<int:pk>/", views.comparison, name="comparison"),
]
