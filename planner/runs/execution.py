"""Carrying out a run in a worker."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import solver
from planner.roads.distances import describe_distances
from planner.roads.network import Network
from planner.roads.points import trips_of
from planner.runs import rides_kernels
from planner.runs.attempt import Attempt, PartAttempt
from planner.runs.models import Phase, Snapshot
from planner.runs.replans import Start
from planner.runs.reporting import Reporter, first_phase, guarded
from planner.runs.resuming import Saved
from planner.runs.roads import kept_network, lines_of
from solver.formats import problem_from_tables
from solver.options import Options
from solver.plan import Plan
from solver.problem import Problem
from solver.progress import Progress


def execute(run_id: int, worker: str) -> None:
    """Solve a queued run. For any other, as when a message comes twice, do nothing."""
    if attempt := Attempt.claim(run_id, worker, _first_phase(run=run_id)):
        with guarded(attempt):
            _solve(attempt)


def execute_part(part_id: int, worker: str) -> None:
    """As `execute`, for one search of a run that fans out."""
    if attempt := PartAttempt.claim(part_id, worker, _first_phase(run__parts=part_id)):
        with guarded(attempt):
            attempt.sum_up()
            _solve(attempt)
        attempt.sum_up()


def _first_phase(**of: int) -> Phase:
    snapshot = Snapshot.objects.filter(**of)
    # Rides are never mixed with deliveries, so the first request tells.
    has_rides = snapshot.filter(tables__requests__0__has_any_keys=["dropoff_lat", "dropoff_x"]).exists()
    options = snapshot.values_list("run__options", flat=True).first() or {}
    return first_phase(of_rides=has_rides, method=options.get("method", "default"))


def _solve(attempt: Attempt) -> None:
    reporter = Reporter(attempt)
    should_stop = reporter.should_stop.is_set
    with reporter.running():
        snapshot = Snapshot.objects.filter(run=attempt.run_id or 0)
        found = snapshot.values_list("tables", "start", "run__options", "run__roads").first()
        if found is None:
            return
        tables, packed_start, keywords, by_road = found
        start = Start.unpacked(packed_start) if packed_start else None
        options = Options(**keywords)
        options = replace(options, seed=options.seed + attempt.seed_offset)
        problem = options.applied_to(problem_from_tables(tables))
        network = kept_network(snapshot, problem, should_stop) if by_road else None
        if network:
            attempt.run.update(distances=describe_distances(problem, by_road=True))
        if problem.has_rides and not rides_kernels.are_ready():
            rides_kernels.wait(reporter.should_stop)
            if should_stop():
                attempt.finish(stopped=True)
                return
        reporter.on_plan = offer = partial(_offer, attempt, problem, network, start, options)
        searched = network.to_search(problem) if network else problem
        plan = _search(searched, options, start, Saved.of(attempt, attempt.plan_field), reporter)
    attempt.beat(reporter.latest)
    offer(plan)
    if network:
        with Reporter(attempt).running():  # for the heartbeat, as the road server may take its time
            attempt.complete_lines(partial(lines_of, problem))
    attempt.finish(stopped=should_stop())


def _search(problem: Problem, options: Options, start: Start | None, saved: Saved, reporter: Reporter) -> Plan:
    def note(progress: Progress) -> None:
        reporter.note(saved.plus(progress))

    rest, should_stop = saved.rest_of(options, problem), reporter.should_stop.is_set
    if start:
        return start.resumed(saved.plan).solve(problem, rest, note, should_stop=should_stop)
    return solver.solve(problem, rest, note, should_stop=should_stop, starts=saved.starts)


def _offer(
    attempt: Attempt, problem: Problem, network: Network | None, start: Start | None, asked: Options, plan: Plan
) -> None:
    """The plan states the limits that were asked for, and not what was left of them for this attempt."""
    plan = replace(plan, options=replace(plan.options, time_limit_s=asked.time_limit_s, iterations=asked.iterations))
    fields = {"origin": start.origin_of(plan)} if start else {}
    if network:
        checkable = network.to_check(problem, trips_of(plan))
        attempt.offer(checkable, network.completed(problem, plan), partial(lines_of, problem, hasty=True), **fields)
    else:
        attempt.offer(problem, plan, None, **fields)
