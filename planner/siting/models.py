"""Siting studies, the tables that each was started on, and the steps in which the workers carry it out."""

from __future__ import annotations

from datetime import datetime
from typing import NamedTuple, Self

from django.db import models
from django.db.models import Exists, OuterRef, Prefetch, Q, Subquery

from planner.accounts.models import Visitor
from planner.runs.models import ACTIVE, Job, JobQuerySet, Phase, Run, Status
from planner.scenarios.models import Scenario
from planner.sharing.models import Participant


class StudyQuerySet(models.QuerySet["Study"]):
    def visible_to(self, user: Visitor) -> Self:
        """The studies of the scenarios that this user may see."""
        return self.filter(scenario__in=Scenario.objects.visible_to(user))

    def readable_by(self, user: Visitor) -> Self:
        """Those, and the joint studies that the user's team is a guest in. Each has the team's `part_run`."""
        as_guest = Part.objects.filter(participant__in=Participant.objects.visible_to(user))
        found = self.filter(Q(scenario__in=Scenario.objects.visible_to(user)) | Q(pk__in=as_guest.values("study")))
        own = Part.objects.visible_to(user).filter(study=OuterRef("pk"))
        return found.annotate(part_run=Subquery(own.values("run")[:1]))

    def with_state(self) -> Self:
        """Ready for lists and polling: with the steps, and without the large fields."""
        steps = Prefetch("steps", Step.objects.defer("plan"))
        found = self.select_related("scenario").prefetch_related(steps).defer("report")
        return found.annotate(guests_changed=_guests_changed())


def _guests_changed() -> Q:
    """Whether a company has left or joined since a study began, or has other data."""
    left = Part.objects.filter(study=OuterRef("pk"), participant=None).exclude(scenario=OuterRef("scenario"))
    as_studied = Part.objects.filter(
        study=OuterRef(OuterRef("pk")),
        participant=OuterRef("pk"),
        scenario=OuterRef("own_scenario"),
        scenario_revision=OuterRef("own_scenario__revision"),
    )
    guests = Participant.objects.joined().filter(scenario=OuterRef("scenario"))
    return Q(Exists(left)) | Q(Exists(guests.exclude(Exists(as_studied))))


class State(NamedTuple):
    """How a study stands, in the words that runs use."""

    status: Status
    phase: Phase
    progress: float
    steps_done: int
    error: str
    finished_at: datetime | None


class Study(models.Model):
    """One siting study. It stores no status, which a crash could leave at odds with its steps: see `state`."""

    scenario = models.ForeignKey(Scenario, on_delete=models.CASCADE, related_name="studies")
    scenario_revision = models.PositiveIntegerField()
    options = models.JSONField(help_text="The keywords of `solver.StudyOptions`.")
    roads = models.BooleanField(default=False, db_default=False, help_text="Whether it is made on road distances.")
    distances = models.JSONField(null=True, help_text="Which distances it uses.")
    is_joint = models.BooleanField(default=False, db_default=False, help_text="Whether it holds several teams' rows.")
    steps_planned = models.PositiveIntegerField(help_text="Over all rounds; each round's are made when it begins.")
    created_at = models.DateTimeField(auto_now_add=True)

    figures = models.JSONField(null=True, help_text="The key figures of the report.")
    report = models.JSONField(null=True, help_text="The content of a study file, which states its format.")
    run = models.OneToOneField(
        Run, null=True, on_delete=models.SET_NULL, related_name="study", help_text="Holds the joint plan."
    )

    objects = StudyQuerySet.as_manager()

    part_run: int | None = None
    guests_changed = False

    class Meta:
        ordering = ("-pk",)
        verbose_name_plural = "studies"

    def __str__(self) -> str:
        return f"Study {self.pk}"

    @property
    def scenario_changed(self) -> bool:
        """Whether the scenario's tables have been changed since this study copied them."""
        return self.guests_changed or self.scenario.revision != self.scenario_revision

    @property
    def own_run(self) -> int | None:
        """The run with the joint plan or, in a joint study, with the reader's part of it."""
        return self.part_run if self.is_joint else self.run_id

    @property
    def state(self) -> State:
        """Worked out from the steps."""
        steps = list(self.steps.all())
        status = self._status(steps)
        if status in ACTIVE:
            phases = {step.phase for step in steps}
            phase = next((phase for phase in (Phase.SEARCHING, Phase.COMPILING) if phase in phases), Phase.WAITING)
            finished_at = None
        else:
            phase = Phase.DONE
            finished_at = max((step.finished_at for step in steps if step.finished_at), default=None)
        return State(
            status=status,
            phase=phase,
            progress=sum(step.progress for step in steps) / self.steps_planned,
            steps_done=sum(step.status == Status.FINISHED for step in steps),
            error=next((step.error for step in steps if step.error), ""),
            finished_at=finished_at,
        )

    def _status(self, steps: list[Step]) -> Status:
        if self.figures is not None:
            return Status.FINISHED
        for ending in (Status.FAILED, Status.STOPPED):
            if any(step.status == ending for step in steps):
                return ending
        return Status.RUNNING if any(step.attempt for step in steps) else Status.QUEUED


class PartQuerySet(models.QuerySet["Part"]):
    def visible_to(self, user: Visitor) -> Self:
        """The parts of this user's team."""
        return self.filter(scenario__in=Scenario.objects.visible_to(user))


class Part(models.Model):
    """What one team has put into a joint study, and what it alone gets out."""

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="parts")
    participant = models.ForeignKey(
        Participant, null=True, on_delete=models.SET_NULL, related_name="+", help_text="NULL for the host."
    )
    scenario = models.ForeignKey(Scenario, null=True, on_delete=models.SET_NULL, related_name="+")
    scenario_revision = models.PositiveIntegerField()
    prefix = models.TextField(help_text="Of the ids of its rows in the study's snapshot.")

    depots = models.JSONField(default=list, help_text="Its own, which the study's report leaves out.")
    run = models.OneToOneField(Run, null=True, on_delete=models.SET_NULL, related_name="part")

    objects = PartQuerySet.as_manager()

    def __str__(self) -> str:
        return f"Part {self.pk} of study {self.study_id}"


class Snapshot(models.Model):
    """The tables as they were when a study was started. A joint study's are for the workers alone."""

    study = models.OneToOneField(Study, primary_key=True, on_delete=models.CASCADE, related_name="snapshot")
    tables = models.JSONField(help_text="Table name -> rows of column -> cell text.")
    network = models.BinaryField(null=True, help_text="The packed road legs, which the step of round 0 writes.")

    def __str__(self) -> str:
        return f"Snapshot of study {self.pk}"


class Step(Job):
    """The search of one case in one round or, with no case, the settling and the report that end a study.

    A study by road begins with a round 0, whose one step fetches the legs.
    """

    task = "voltplan.study_step"
    executor = "planner.siting.execution.execute"
    team_path = "study__scenario__team"
    whole = "study"

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="steps")
    round = models.PositiveIntegerField(help_text="A round begins when all steps before it have finished.")
    case = models.JSONField(null=True, help_text="The `companies` of the group, and the charger's `price_factor`.")
    plan = models.TextField(blank=True, help_text="What it found, as the text of a plan file, until there is a report.")

    objects = JobQuerySet["Step"].as_manager()

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        return f"Step {self.pk} of study {self.study_id}"
