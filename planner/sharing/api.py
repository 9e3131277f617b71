"""The API views of joint scenarios: the host's list of companies, and all that a guest can read of the host's."""

from __future__ import annotations

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import reverse
from rest_framework.request import Request
from rest_framework.response import Response

from planner.accounts.api import own_membership, refuse_tokens
from planner.api.errors import describe_fault
from planner.api.paging import paged
from planner.api.views import View, validated
from planner.scenarios import storage
from planner.scenarios.api import table_page
from planner.scenarios.importing import MOST_NOTICES
from planner.scenarios.models import Scenario
from planner.scenarios.places import places
from planner.scenarios.remembering import problem_of
from planner.sharing import joining, pooling, serializers
from planner.sharing.models import SHARED_TABLES, Participant
from solver.errors import Fault, InputError


def _scenario(request: Request, pk: int) -> Scenario:
    return get_object_or_404(Scenario.objects.visible_to(request.user), pk=pk)


def _places_held(request: Request) -> QuerySet[Participant]:
    return Participant.objects.visible_to(request.user).select_related("scenario__team", "own_scenario")


def _place(request: Request, pk: int) -> Participant:
    return get_object_or_404(_places_held(request), pk=pk)


def _described(guest: Participant) -> Response:
    faults: tuple[Fault, ...] = ()
    if guest.own_scenario:
        try:
            pooling.contribution(problem_of(guest.scenario), guest.own_scenario, guest.company)
        except InputError as error:
            faults = tuple(error.faults[:MOST_NOTICES])
    return Response({**serializers.JointScenarioSerializer(guest).data, "faults": list(map(describe_fault, faults))})


class Participants(View):
    def get(self, request: Request, pk: int) -> Response:
        """List the companies that are invited to your scenario."""
        found = _scenario(request, pk).participants.select_related("team", "inviter")
        return paged(found, serializers.ParticipantSerializer, request)

    def post(self, request: Request, pk: int) -> Response:
        """Invite another team to stand for a company. Only this answer has the link."""
        scenario = _scenario(request, pk)
        refuse_tokens(request)
        given = validated(serializers.NewParticipantSerializer, request.data)
        invited, key = joining.invite(own_membership(request), scenario, **given)
        link = request.build_absolute_uri(reverse("sharing:join", args=[key]))
        return Response({**serializers.ParticipantSerializer(invited).data, "link": link}, status=201)


class OneParticipant(View):
    def delete(self, request: Request, pk: int, participant: int) -> Response:
        """Remove a company's team, or revoke its link."""
        get_object_or_404(_scenario(request, pk).participants, pk=participant).delete()
        return Response(status=204)


class JointScenarios(View):
    def get(self, request: Request) -> Response:
        """List the other teams' scenarios that your team has joined."""
        return paged(_places_held(request).order_by("-pk"), serializers.JointScenarioSerializer, request)


class OneJointScenario(View):
    def get(self, request: Request, pk: int) -> Response:
        """Read a joint scenario, with what keeps your data from taking part."""
        return _described(_place(request, pk))

    def patch(self, request: Request, pk: int) -> Response:
        """Choose which of your scenarios holds your company's data."""
        guest = _place(request, pk)
        chosen = validated(serializers.OwnScenarioSerializer, request.data)["own_scenario"]
        Participant.objects.filter(pk=guest.pk).update(own_scenario=chosen and _scenario(request, chosen))
        return self.get(request, pk)

    def delete(self, request: Request, pk: int) -> Response:
        """Leave a joint scenario. Your own scenario and its plans stay."""
        _place(request, pk).delete()
        return Response(status=204)


class SharedTable(View):
    def get(self, request: Request, pk: int, table: str) -> Response:
        """Read the shared sites, chargers or settings."""
        if table not in SHARED_TABLES:
            raise Http404
        return table_page(request, _place(request, pk).scenario, table)


class JointPlaces(View):
    def get(self, request: Request, pk: int) -> Response:
        """Read the shared sites with your own depots and requests, for a map."""
        guest = _place(request, pk)
        own = {"has_rides": False, "depots": [], "requests": []}
        if guest.own_scenario and guest.own_scenario.on_globe == guest.scenario.on_globe:
            own = places(guest.own_scenario)
        shared = places(guest.scenario)
        return Response(own | {"on_globe": shared["on_globe"], "sites": shared["sites"]})


class Adopt(View):
    def post(self, request: Request, pk: int) -> Response:
        """Put the shared sites, chargers and settings in place of those of your own scenario."""
        guest = _place(request, pk)
        if (own := guest.own_scenario) is None:
            raise InputError([Fault(message="You have not chosen your data yet.", remedy="Choose a scenario first.")])
        shared = problem_of(guest.scenario)
        with storage.locked(own):
            storage.replace(own, pooling.contribution(shared, own, guest.company))
        return _described(guest)
