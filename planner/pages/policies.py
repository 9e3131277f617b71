"""The charging policies, in the words of the Scenario screen."""

from __future__ import annotations

from solver._limits import POLICIES

_LABELS = {
    "partial": "Partial: what the plan needs",
    "full": "Full: always fill the battery",
    "minimal": "Minimal: just enough to go on",
    "conservative": "Conservative: also while idle",
}


def policy_labels() -> dict[str, str]:
    """Each policy that the solver knows."""
    return {policy: _LABELS.get(policy, policy) for policy in POLICIES}
