"""This app's routes under /api/v1/."""

from django.urls import path

from planner.sharing import api

urlpatterns = [
    path("scenarios/<int:pk>/participants/", api.Participants.as_view(), name="participants"),
    path("scenarios/<int:pk>/participants/<int:participant>/", api.OneParticipant.as_view(), name="participant"),
    path("joint/", api.JointScenarios.as_view(), name="joint-scenarios"),
    path("joint/<int:pk>/", api.OneJointScenario.as_view(), name="joint-scenario"),
    path("joint/<int:pk>/places/", api.JointPlaces.as_view(), name="joint-places"),
    path("joint/<int:pk>/tables/<slug:table>/", api.SharedTable.as_view(), name="shared-table"),
    path("joint/<int:pk>/adopt/", api.Adopt.as_view(), name="adopt"),
]
