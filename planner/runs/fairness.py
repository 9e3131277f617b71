"""Sharing the workers' places: evenly among teams, and within a team among its kinds of job."""

from __future__ import annotations

import logging
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from django.db.models import Q
from django.db.models.functions import Now

from planner import limits
from planner.runs.models import MOST_CRASHES, Job, Service, Status, Worker, kinds

logger = logging.getLogger(__name__)


class Entry(NamedTuple):
    """A job that waits or runs."""

    kind: type[Job]
    job_id: int
    team: int
    elapsed_s: float
    resumed_at_s: float
    progress: float
    give_way: bool

    @property
    def lane(self) -> tuple[int, str]:
        """Within one lane, jobs take their turns in order."""
        return self.team, self.kind._meta.label

    @property
    def turn_s(self) -> float:
        """How long it has searched since it was claimed."""
        return self.elapsed_s - self.resumed_at_s

    def ends_within(self, seconds: float) -> bool:
        return self.elapsed_s * (1 - self.progress) < seconds * self.progress


class _Shares:
    """How many places each team and lane holds, and when it last got one."""

    def __init__(self, running: Iterable[Entry], teams: Iterable[int]) -> None:
        self._lanes = Counter(job.lane for job in running)
        self._teams = Counter(team for team, _ in self._lanes.elements())
        services = Service.objects.filter(team__in=set(teams)).order_by("served_at")
        self._lane_served = {(one.team_id, one.kind): one.served_at.timestamp() for one in services}
        self._team_served = {team: moment for (team, _), moment in self._lane_served.items()}

    def rank(self, job: Entry) -> tuple[int, float, int, float]:
        """The lowest is next."""
        of_team = self._teams[job.team], self._team_served.get(job.team, 0.0)
        return *of_team, self._lanes[job.lane], self._lane_served.get(job.lane, 0.0)

    def owes(self, holder: Entry, waiter: Entry) -> bool:
        """Whether the holder's turn is over, so that its place is due to the waiter."""
        if holder.team == waiter.team:
            held, had = self._lanes[holder.lane], self._lanes[waiter.lane]
        else:
            held, had = self._teams[holder.team], self._teams[waiter.team]
        turn_s = limits.TURN_S.value
        if holder.turn_s < turn_s or holder.ends_within(turn_s):
            return False
        # With too few places to go round, turns grow, since each interruption costs a search some of its depth.
        return held - had > 1 or (had == 0 and holder.turn_s >= waiter.elapsed_s)


def next_for(worker: str) -> Entry | None:
    """The waiting job that this worker should claim."""
    waiting = _heads(may_join(worker))
    if len(waiting) < 2:
        return next(iter(waiting), None)
    return min(waiting, key=_Shares(_running(), (job.team for job in waiting)).rank)


def may_join(worker: str) -> Q:
    """The jobs that may run beside this worker's.

    A crash counts against all jobs of its worker. Before the last, they are parted, so that only the culprit fails.
    """
    beside = (kind.all().filter(status=Status.RUNNING, worker=worker) for kind in kinds())
    worst = max((crashes for jobs in beside for crashes in jobs.values_list("crashes", flat=True)), default=0)
    if not worst:
        return Q()
    return Q(crashes=0) if worst >= MOST_CRASHES - 1 else Q(crashes__lt=MOST_CRASHES - 1)


def note_service(kind: type[Job], job_id: int) -> None:
    """Send the job's team and lane to the back, among those that hold as many places."""
    if team := kind.all().filter(pk=job_id).values_list(kind.team_path, flat=True).first():
        service = Service(team_id=team, kind=kind._meta.label, served_at=Now())
        Service.objects.bulk_create(
            [service], update_conflicts=True, unique_fields=["team", "kind"], update_fields=["served_at"]
        )


def idle_places() -> int:
    return max(0, Worker.objects.places() - sum(kind.all().filter(status=Status.RUNNING).count() for kind in kinds()))


def make_room() -> None:
    """With every place taken, ask one search to give way, if its place is due to another job.

    Workers that do this at once see the same rows, and so ask the same search.
    """
    waiting = _heads(Q())
    running = _running() if waiting else []
    if not running or any(job.give_way for job in running):
        return
    shares = _Shares(running, (job.team for job in [*waiting, *running]))
    for waiter in sorted(waiting, key=shares.rank):
        if owing := [job for job in running if shares.owes(job, waiter)]:
            _ask_to_give_way(max(owing, key=lambda job: (shares.rank(job), job.job_id)), waiter)
            return


def _ask_to_give_way(holder: Entry, waiter: Entry) -> None:
    note_service(holder.kind, holder.job_id)
    same_turn = holder.kind.all().filter(pk=holder.job_id, status=Status.RUNNING, resumed_at_s=holder.resumed_at_s)
    if same_turn.filter(give_way=False).update(give_way=True):
        names = holder.kind.__name__, holder.job_id, waiter.kind.__name__, waiter.job_id
        logger.info("%s %d is asked to give way to %s %d.", *names)


def _running() -> list[Entry]:
    return list(_entries(Q(status=Status.RUNNING)))


def _heads(wanted: Q) -> list[Entry]:
    """The first waiting job of each lane."""
    heads: dict[tuple[int, str], Entry] = {}
    for job in _entries(wanted & Q(status=Status.QUEUED)):
        heads.setdefault(job.lane, job)
    return list(heads.values())


def _entries(wanted: Q) -> Iterator[Entry]:
    for kind in kinds():
        jobs = kind.all().filter(wanted).order_by(*kind.lane_order)
        for row in jobs.values_list("pk", kind.team_path, "elapsed_s", "resumed_at_s", "progress", "give_way"):
            yield Entry(kind, *row)
