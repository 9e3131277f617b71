"""Runs, the tables that each was started on, what they share with other jobs, and the workers that carry them out."""

from __future__ import annotations

from datetime import timedelta
from typing import Any, ClassVar, Self, TypeVar

from django.apps import apps
from django.db import models
from django.db.models.functions import Now

from planner import limits
from planner.accounts.models import Team, Visitor, team_key
from planner.scenarios.models import Scenario

MOST_CRASHES = 3


def quiet_after() -> timedelta:
    """A job or a worker that has given no sign of life for this long is taken for lost.

    Signs of life are dated and judged by the database's clock, since those of the machines may differ.
    """
    return timedelta(seconds=limits.QUIET_S.value)


class Status(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    FINISHED = "finished"
    STOPPED = "stopped"
    FAILED = "failed"


ACTIVE = (Status.QUEUED, Status.RUNNING)


class Phase(models.TextChoices):
    WAITING = "waiting"
    COMPILING = "compiling"
    SEARCHING = "searching"
    DONE = "done"


JobT = TypeVar("JobT", bound="Job")


class JobQuerySet(models.QuerySet[JobT]):
    def end(self, status: Status, **fields: object) -> int:
        """End these jobs in one UPDATE, and say how many there were."""
        return self.update(status=status, phase=Phase.DONE, finished_at=Now(), **fields)


class Job(models.Model):
    """Work for one place of a worker. Its row is the truth about it; a message is only a nudge.

    After it is created, it changes only by conditional UPDATEs, never by `save`. The sweeper tends every subclass.
    """

    task: ClassVar[str]
    """The name of the task that its message calls."""
    executor: ClassVar[str]
    """The function that claims it and carries it out, given its id and the worker's name."""
    team_path: ClassVar[str] = "scenario__team"
    whole: ClassVar[str] = "pk"
    """The field that names what a person started, of which this job may be one piece."""
    lane_order: ClassVar[tuple[Any, ...]] = ("pk",)
    """The order in which one team's jobs of this kind are taken."""

    status = models.CharField(max_length=16, choices=Status, default=Status.QUEUED, db_index=True)
    phase = models.CharField(max_length=16, choices=Phase, default=Phase.WAITING)
    progress = models.FloatField(default=0.0)
    elapsed_s = models.FloatField(default=0.0)
    iterations = models.BigIntegerField(default=0)
    stop_requested = models.BooleanField(default=False)
    error = models.TextField(blank=True)

    attempt = models.PositiveIntegerField(default=0, help_text="Rises with each claim; only the latest may write.")
    crashes = models.PositiveIntegerField(default=0, help_text="How many attempts lost their worker.")
    worker = models.TextField(blank=True)
    resumed_at_s = models.FloatField(default=0.0, db_default=0.0, help_text="`elapsed_s` when it was last claimed.")
    give_way = models.BooleanField(default=False, db_default=False, help_text="Its place is due to another job.")
    sent_at = models.DateTimeField(null=True, help_text="When its last message went to the broker.")
    heartbeat_at = models.DateTimeField(null=True)

    created_at = models.DateTimeField(auto_now_add=True)
    started_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        abstract = True

    @classmethod
    def all(cls) -> JobQuerySet[Any]:
        """Every job of this kind."""
        return JobQuerySet(cls)


def kinds() -> list[type[Job]]:
    """The models of all kinds of job, runs first."""
    return [model for model in apps.get_models() if issubclass(model, Job)]


class RunQuerySet(JobQuerySet["Run"]):
    def visible_to(self, user: Visitor) -> Self:
        """The runs of the scenarios that this user may see."""
        return self.filter(scenario__team=team_key(user))

    def without_plan(self) -> Self:
        """All but the large fields, for lists and polling."""
        return self.select_related("scenario").defer("plan", "lines")


class Run(Job):
    """One search for a scenario's plan, or the best of several: see `Part`."""

    task = "voltplan.solve"
    executor = "planner.runs.execution.execute"

    scenario = models.ForeignKey(Scenario, on_delete=models.CASCADE, related_name="runs")
    scenario_revision = models.PositiveIntegerField()
    options = models.JSONField(help_text="The keywords of `solver.Options`.")
    searches = models.PositiveIntegerField(default=1, db_default=1, help_text="With more than one, each is a part.")
    roads = models.BooleanField(default=False, db_default=False, help_text="Whether it is planned on road distances.")
    distances = models.JSONField(null=True, help_text="Which distances it uses, once it has them.")
    origin = models.JSONField(null=True, help_text="For an edit or a re-plan: of which run, and what it changed.")

    plan_version = models.PositiveIntegerField(default=0)
    figures = models.JSONField(null=True, help_text="The key figures of the plan.")
    plan = models.TextField(blank=True, help_text="The best plan so far, as the text of a plan file.")
    lines = models.JSONField(null=True, help_text="By route and leg of a plan by road, an encoded polyline.")

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        return f"Run {self.pk}"

    @classmethod
    def all(cls) -> JobQuerySet[Any]:
        """The runs that are jobs themselves."""
        return super().all().filter(searches=1)

    @property
    def scenario_changed(self) -> bool:
        """Whether the scenario's tables have been changed since this run copied them."""
        return self.scenario.revision != self.scenario_revision


class Part(Job):
    """One search of a run that fans out. It offers its plans to the run."""

    task = Run.task
    executor = "planner.runs.execution.execute_part"
    team_path = "run__scenario__team"
    whole = "run"

    run = models.ForeignKey(Run, on_delete=models.CASCADE, related_name="parts")
    number = models.PositiveIntegerField(help_text="From 0. It is added to the run's seed.")

    def __str__(self) -> str:
        return f"Part {self.pk} of run {self.run_id}"


class Service(models.Model):
    """When one team's jobs of one kind last had a place."""

    team = models.ForeignKey(Team, on_delete=models.CASCADE, related_name="+")
    kind = models.TextField(help_text="The label of the jobs' model.")
    served_at = models.DateTimeField()

    class Meta:
        constraints = (models.UniqueConstraint(fields=("team", "kind"), name="one_service_a_lane"),)

    def __str__(self) -> str:
        return f"{self.kind} of team {self.team_id}"


class Snapshot(models.Model):
    """The tables as they were when a run was started; apart from the run, so that no heartbeat rewrites them."""

    run = models.OneToOneField(Run, primary_key=True, on_delete=models.CASCADE, related_name="snapshot")
    tables = models.JSONField(help_text="Table name -> rows of column -> cell text.")
    network = models.BinaryField(null=True, help_text="The packed road legs, which the worker writes once.")
    start = models.JSONField(null=True, help_text="For a re-plan: the earlier plan, and its locked routes.")

    def __str__(self) -> str:
        return f"Snapshot of run {self.pk}"


class WorkerQuerySet(models.QuerySet["Worker"]):
    def alive(self) -> Self:
        """The workers that have given a sign of life lately."""
        return self.filter(seen_at__gte=Now() - quiet_after())

    def places(self) -> int:
        """How many jobs the living workers can carry out at once."""
        places: int = self.alive().aggregate(places=models.Sum("slots", default=0))["places"]
        return places

    def announce(self, name: str, slots: int, *, compiled: bool) -> None:
        """Record that a worker is alive."""
        self.update_or_create(name=name, defaults={"slots": slots, "kernels_ready": compiled, "seen_at": Now()})


class Worker(models.Model):
    """The last sign of life of a Celery worker. The embedded broker has no way to ask one."""

    name = models.TextField(unique=True)
    slots = models.PositiveIntegerField(help_text="How many runs it carries out at once.")
    kernels_ready = models.BooleanField(default=False)
    seen_at = models.DateTimeField()

    objects = WorkerQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name
