"""A plan as the text that a job's row holds, which is that of a plan file."""

from __future__ import annotations

import json

from solver.formats import plan_from_dict, plan_to_dict
from solver.plan import Plan
from solver.report import Report


def plan_to_text(plan: Plan, report: Report | None = None) -> str:
    return json.dumps(plan_to_dict(plan, report=report), allow_nan=False)


def plan_from_text(text: str) -> Plan:
    return plan_from_dict(json.loads(text))
