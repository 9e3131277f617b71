"""A study on road distances, without the sites and requests that no road reaches."""

from __future__ import annotations

from dataclasses import replace

from planner.roads.network import Network
from solver._wording import counted
from solver.errors import Fault, InputError
from solver.problem import Problem
from solver.siting.design import Design


def design_by_road(asked: Design, network: Network) -> Design:
    """The design that is searched. If too little is left to study, the `InputError` says what was lost."""
    problem = network.to_search(asked.problem)
    kept = {site.id for site in problem.sites}
    options = replace(
        asked.options,
        forced_open={site: charger for site, charger in asked.options.forced_open.items() if site in kept},
        forced_shut=[site for site in asked.options.forced_shut if site in kept],
    )
    try:
        return Design(problem, options)
    except InputError as error:
        lost = [Fault(message=warning) for warning in road_warnings(asked.problem, network)]
        raise InputError([*lost, *error.faults]) from None


def road_warnings(problem: Problem, network: Network) -> list[str]:
    """What the study had to do without. Rivals read the report, so only the joint plan names the requests."""
    warnings = network.warnings(problem)
    if unserved := network.unserved(problem):
        warnings.append(
            f"The study leaves out {counted(len(unserved), 'request')} that no road reaches: see the joint plan."
        )
    return warnings
