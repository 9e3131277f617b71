"""Putting the teams' rows together for a study. The pooled problem is for the solver alone: no view may show it.

Each team's ids get a prefix of their own, so that they never clash, and no message can tell that a rival uses one.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from planner.scenarios.models import Scenario
from planner.scenarios.remembering import problem_of
from planner.sharing.holdings import SITE, Holding, with_holdings
from planner.sharing.models import Participant
from solver._wording import quoted
from solver.errors import Fault, InputError
from solver.problem import Problem

_HOST_PREFIX = "0/"
_UNUSABLE_ROW = Fault(
    message="A row of one of the companies cannot be used.",
    remedy="Only its own team may know which: each can find out by solving its own scenario.",
)


class Source(NamedTuple):
    """Where one team's rows in a pooled problem came from."""

    prefix: str
    participant: Participant | None
    """None for the host."""
    scenario: Scenario
    scenario_revision: int


class Pool(NamedTuple):
    problem: Problem
    sources: Sequence[Source]
    """Empty unless the scenario is a joint one."""


def pool(scenario: Scenario) -> Pool:
    """The scenario as of its `revision` after the call, with each company that has joined as its own team has it."""
    shared = problem_of(scenario)  # one scenario is locked at a time, as two may each take part in the other
    guests = list(scenario.participants.joined().select_related("own_scenario"))
    if not guests:
        return Pool(shared, ())
    taken = {guest.company for guest in guests}
    hosts = Holding.of(shared, lambda row: row.company not in taken)
    holdings, sources = [hosts], [Source(_HOST_PREFIX, None, scenario, scenario.revision)]
    faults = list(_unowned(hosts))
    for guest in guests:
        if guest.own_scenario is None:
            faults.append(_waiting_for(guest, "has not chosen its data yet"))
            continue
        try:
            own = contribution(shared, guest.own_scenario, guest.company)
        except InputError:
            faults.append(_waiting_for(guest, "has data that does not fit the shared tables, and can see why"))
            continue
        holdings.append(Holding.of(own, lambda _: True))
        sources.append(Source(f"{guest.pk}/", guest, guest.own_scenario, guest.own_scenario.revision))
    if faults:
        raise InputError(faults)
    prefixed = (holding.renamed(source.prefix.__add__) for holding, source in zip(holdings, sources, strict=True))
    try:
        return Pool(with_holdings(shared, *prefixed), sources)
    except InputError:
        raise InputError([_UNUSABLE_ROW]) from None


def contribution(shared: Problem, own_scenario: Scenario, company: str) -> Problem:
    """A company's rows with the shared tables. The faults of an `InputError` are for its own team only.

    Its legs to a site count if the host has that site in the same place. Those between two sites are the host's to say.
    """
    own = problem_of(own_scenario)
    holding = Holding.of(own, lambda _: True).owned_by(company)
    places = {site.id: site.place for site in shared.sites}
    unknown = {SITE + site.id for site in own.sites if places.get(site.id) != site.place}
    travel = [
        leg
        for leg in holding.travel
        if not {leg.origin, leg.destination} & unknown
        and not (leg.origin.startswith(SITE) and leg.destination.startswith(SITE))
    ]
    return with_holdings(shared, replace(holding, travel=travel))


def discreet(error: InputError) -> InputError:
    """A refusal of a pooled problem, without the faults that may tell of a company's rows."""

    def is_shared(fault: Fault) -> bool:
        return fault.table in ("", "sites", "chargers", "options") or (fault.column == "company" and not fault.id)

    return InputError(dict.fromkeys(fault if is_shared(fault) else _UNUSABLE_ROW for fault in error.faults))


def _unowned(hosts: Holding) -> Iterator[Fault]:
    message = "In a joint scenario every request needs a company, or a rival's vehicle could be sent there."
    for request in hosts.requests:
        if not request.company:
            yield Fault(table="requests", id=request.id, column="company", message=message, remedy="Name yours.")


def _waiting_for(guest: Participant, trouble: str) -> Fault:
    remedy = "Ask them to open the joint scenario, or remove them under Share."
    return Fault(message=f"Company {quoted(guest.company)} {trouble}.", remedy=remedy)
