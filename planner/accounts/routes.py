"""This app's routes under /api/v1/."""

from django.urls import path

from planner.accounts import api

urlpatterns = [
    path("team/", api.OwnTeam.as_view(), name="team"),
    path("team/leave/", api.Leave.as_view(), name="leave-team"),
    path("team/members/", api.Members.as_view(), name="members"),
    path("team/members/<int:pk>/", api.OneMember.as_view(), name="member"),
    path("team/invitations/", api.Invitations.as_view(), name="invitations"),
    path("team/invitations/<int:pk>/", api.OneInvitation.as_view(), name="invitation"),
    path("tokens/", api.Tokens.as_view(), name="tokens"),
    path("tokens/<int:pk>/", api.OneToken.as_view(), name="token"),
]
