"""The API views of the caller's team and tokens."""

from __future__ import annotations

from django.shortcuts import get_object_or_404
from django.urls import reverse
from rest_framework.exceptions import NotFound, PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response

from planner.accounts import invitations, members, serializers, tokens
from planner.accounts.middleware import open_to_viewers
from planner.accounts.models import Invitation, Membership, Token, membership_of
from planner.api.authentication import bearer_key
from planner.api.paging import paged
from planner.api.views import View, validated


def own_membership(request: Request) -> Membership:
    """The one that the caller acts in."""
    if membership := membership_of(request.user):
        return membership
    raise NotFound("You are in no team. Ask a planner for an invitation link.")


def _member(request: Request, pk: int) -> Membership:
    return get_object_or_404(Membership.objects.visible_to(request.user), pk=pk)


def refuse_tokens(request: Request) -> None:
    """Revoking a leaked token must be the end of it, so it cannot make other ways in."""
    if bearer_key(request) is not None:
        raise PermissionDenied("A token cannot do this. Sign in with your password.")


class OwnTeam(View):
    def get(self, request: Request) -> Response:
        """Read your team and your role in it."""
        return Response(serializers.TeamSerializer(own_membership(request)).data)

    def patch(self, request: Request) -> Response:
        """Rename your team."""
        team = own_membership(request).team
        team.name = validated(serializers.NameSerializer, request.data)["name"]
        team.save(update_fields=["name"])
        return self.get(request)


@open_to_viewers
class Leave(View):
    def post(self, request: Request) -> Response:
        """Leave your team."""
        refuse_tokens(request)
        members.remove(own_membership(request))
        return Response(status=204)


class Members(View):
    def get(self, request: Request) -> Response:
        """List your team's members."""
        found = Membership.objects.visible_to(request.user).select_related("user")
        return paged(found, serializers.MemberSerializer, request)


class OneMember(View):
    def patch(self, request: Request, pk: int) -> Response:
        """Change a member's role."""
        refuse_tokens(request)
        member = _member(request, pk)
        members.set_role(member, validated(serializers.RoleSerializer, request.data)["role"])
        return Response(serializers.MemberSerializer(member).data)

    def delete(self, request: Request, pk: int) -> Response:
        """Remove a member, with their tokens and open invitations."""
        refuse_tokens(request)
        members.remove(_member(request, pk))
        return Response(status=204)


class Invitations(View):
    def get(self, request: Request) -> Response:
        """List the open invitations."""
        found = Invitation.objects.visible_to(request.user).select_related("inviter__user")
        return paged(found, serializers.InvitationSerializer, request)

    def post(self, request: Request) -> Response:
        """Make an invitation. Only this answer has its link."""
        refuse_tokens(request)
        given = validated(serializers.NewInvitationSerializer, request.data)
        invitation, key = invitations.issue(own_membership(request), **given)
        link = request.build_absolute_uri(reverse("join", args=[key]))
        return Response({**serializers.InvitationSerializer(invitation).data, "link": link}, status=201)


class OneInvitation(View):
    def delete(self, request: Request, pk: int) -> Response:
        """Revoke an invitation."""
        get_object_or_404(Invitation.objects.visible_to(request.user), pk=pk).delete()
        return Response(status=204)


@open_to_viewers
class Tokens(View):
    def get(self, request: Request) -> Response:
        """List your tokens for this team."""
        return paged(Token.objects.visible_to(request.user), serializers.TokenSerializer, request)

    def post(self, request: Request) -> Response:
        """Make a token. Only this answer has its text."""
        refuse_tokens(request)
        token, key = tokens.issue(own_membership(request), validated(serializers.NameSerializer, request.data)["name"])
        return Response({**serializers.TokenSerializer(token).data, "token": key}, status=201)


@open_to_viewers
class OneToken(View):
    def delete(self, request: Request, pk: int) -> Response:
        """Revoke a token."""
        get_object_or_404(Token.objects.visible_to(request.user), pk=pk).delete()
        return Response(status=204)
