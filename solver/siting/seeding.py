"""The plans of other cases that a case starts from.

A search never returns a worse plan than a start that is feasible. So a group does no worse than its parts side by side,
nor than it does within a larger group, and a charger's lower price never costs more than a higher one.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from solver.plan import Plan
from solver.siting.design import Case, Design

Source = tuple[Case, ...]
"""Cases of groups that have no company in common, whose plans make one start."""


def sources_of(design: Design, case: Case) -> list[Source]:
    """The case itself comes first, so that its own plan stays where nothing is better."""
    sources: list[Source] = [(case,)]
    if case in design.sensitivity:
        sources += [(other,) for other in design.sensitivity]
    if case in design.groups:
        sources += [(larger,) for larger in design.groups if larger.group > case.group]
        sources += _partitions(design, case)
    return list(dict.fromkeys(sources))


def _partitions(design: Design, case: Case) -> Iterator[Source]:
    """Each smaller group with the rest: as one group where that is among the cases, or else each company alone."""
    for part in design.groups:
        if part.group < case.group:
            rest = Case(case.group - part.group)
            others = [rest] if rest in design.groups else [design.alone[company] for company in rest.group]
            yield tuple(sorted([part, *others], key=design.groups.index))


def starts_from(sources: Sequence[Source], plans: Mapping[Case, Plan]) -> list[Plan]:
    """One start for each source."""
    return [_side_by_side([plans[case] for case in source]) for source in sources]


def _side_by_side(plans: Sequence[Plan]) -> Plan:
    return Plan(
        objective=sum(plan.objective for plan in plans),
        routes=[route for plan in plans for route in plan.routes],
        opened=[opening for plan in plans for opening in plan.opened],
    )
