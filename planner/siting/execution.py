"""Carrying out one step of a study in a worker."""

from __future__ import annotations

from planner.runs.claim import Claim
from planner.runs.models import Status
from planner.runs.plan_text import plan_from_text, plan_to_text
from planner.runs.reporting import Reporter, first_phase, guarded
from planner.runs.resuming import Saved
from planner.runs.roads import kept_network
from planner.siting import course, publishing
from planner.siting.models import Snapshot, Step
from planner.siting.parts import discreetly
from planner.siting.roads import design_by_road
from solver.formats import problem_from_tables
from solver.options import Options
from solver.plan import Plan
from solver.problem import Problem
from solver.siting.conclusion import conclude
from solver.siting.design import Case, Design
from solver.siting.options import StudyOptions
from solver.siting.rounds import search_of, settle
from solver.solving import solve


class StepClaim(Claim):
    model = Step

    def keep(self, plan: Plan) -> None:
        """Store the best plan so far, for the next attempt to go on from."""
        self.held.update(plan=plan_to_text(plan))


def execute(step_id: int, worker: str) -> None:
    """Carry out a queued step. For any other, as when a message comes twice, do nothing."""
    claim = StepClaim.claim(step_id, worker, first_phase())
    step = Step.objects.filter(pk=step_id).select_related("study").first() if claim else None
    if claim is None or step is None:
        return
    # A study with a failed step can have no report, so its other steps need not keep the workers busy.
    if not _has_failed(step):
        with guarded(claim), discreetly(is_joint=step.study.is_joint):
            _work(claim, step)
    if _has_failed(step):
        course.stop(step.study_id)


def _has_failed(step: Step) -> bool:
    return Step.objects.filter(study=step.study_id, status=Status.FAILED).exists()


def _work(claim: StepClaim, step: Step) -> None:
    reporter = Reporter(claim)
    should_stop = reporter.should_stop.is_set
    with reporter.running():
        snapshot = Snapshot.objects.filter(study=step.study_id)
        stored = snapshot.values_list("tables", "study__options", "study__roads").first()
        if stored is None:
            return
        problem, options = problem_from_tables(stored[0]), StudyOptions(**stored[1])
        network = kept_network(snapshot, problem, should_stop) if stored[2] else None
        asked = Design(problem, options)
        design = design_by_road(asked, network) if network else asked
        earlier = _plans_before(step)
        if step.case is not None:
            plan = _search(claim, reporter, *search_of(design, course.case_of(step.case), step.round, earlier))
        elif step.round != course.ROADS_ROUND:
            found = conclude(design, settle(design, earlier, should_stop))
            publication = publishing.prepare(asked, found, network, step.study.parts.all())
    claim.beat(reporter.latest)
    if step.case is not None:
        claim.keep(plan)
    if should_stop():
        claim.break_off()
        return
    # One transaction, so that no crash can leave a finished step without what follows from it.
    with course.locked(step.study_id):
        if not claim.held.end(Status.FINISHED, progress=1.0):
            return
        if step.case is None and step.round != course.ROADS_ROUND:
            publishing.publish(step.study_id, publication)
        else:
            course.advance(step, design)


def _search(claim: StepClaim, reporter: Reporter, problem: Problem, options: Options, starts: list[Plan]) -> Plan:
    saved = Saved.of(claim, "plan")
    reporter.on_plan = claim.keep
    return solve(
        problem,
        saved.rest_of(options, problem),
        lambda progress: reporter.note(saved.plus(progress)),
        should_stop=reporter.should_stop.is_set,
        starts=[*starts, *saved.starts],
    )


def _plans_before(step: Step) -> dict[Case, Plan]:
    found = Step.objects.filter(study=step.study_id, round=step.round - 1).values_list("case", "plan")
    return {course.case_of(case): plan_from_text(plan) for case, plan in found if case}
